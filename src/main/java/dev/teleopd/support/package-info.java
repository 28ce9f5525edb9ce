/** Small helpers that know nothing of robots: time, text, JSON and native libraries. */
package dev.teleopd.support;
