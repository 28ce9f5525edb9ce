/** Immutable poses and kinematics. Frames are right-handed; units are metres and radians. */
package dev.teleopd.geometry;
