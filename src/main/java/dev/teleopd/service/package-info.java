/** What a supervisor sees: readiness, the watchdog and metrics. */
package dev.teleopd.service;
