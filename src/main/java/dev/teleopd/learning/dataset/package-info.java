/** LeRobot datasets on disk. The packages below know nothing of robots or cameras. */
package dev.teleopd.learning.dataset;
