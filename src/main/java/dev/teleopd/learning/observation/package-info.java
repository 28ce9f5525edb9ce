/** What a recording and a policy see of the robot: the same numbers and pictures, from the same code. */
package dev.teleopd.learning.observation;
