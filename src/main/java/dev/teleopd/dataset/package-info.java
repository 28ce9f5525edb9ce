/** LeRobot datasets on disk: writing, reading, checking and converting. */
package dev.teleopd.dataset;
