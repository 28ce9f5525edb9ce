/** What systemd and Prometheus see of the daemon: readiness, the watchdog and metrics. */
package dev.teleopd.app.service;
