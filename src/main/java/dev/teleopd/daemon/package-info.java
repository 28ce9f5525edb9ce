/** The one place where all parts are wired together. */
package dev.teleopd.daemon;
