/** Small helpers that know nothing of robots: time, text, JSON, settings values, the doctor's report and native libraries. */
package dev.teleopd.support;
