/** The client of a GR00T policy server. */
package dev.teleopd.learning.policy;
