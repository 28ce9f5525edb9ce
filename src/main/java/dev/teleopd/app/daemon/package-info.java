/** The one place where all parts are wired together. {@link Daemon} starts and closes them in order. */
package dev.teleopd.app.daemon;
