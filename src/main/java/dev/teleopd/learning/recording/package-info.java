/** Turns what the operator does into episodes of a dataset. */
package dev.teleopd.learning.recording;
