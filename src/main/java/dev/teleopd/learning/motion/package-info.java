/** The library of stored motions, and the ways to add to it and to choose from it. */
package dev.teleopd.learning.motion;
