/**
 * What an arm's goals and measurements say about each other. A position-controlled arm rests off its goal, by its
 * <em>standing offset</em>; what the goal is ahead beyond that is its <em>lead</em>. Up is the base frame's z.
 */
package dev.teleopd.control.offset;
