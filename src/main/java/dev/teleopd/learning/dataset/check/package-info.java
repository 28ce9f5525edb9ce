/** Finds what keeps a dataset from loading, and what makes an episode a poor demonstration. */
package dev.teleopd.learning.dataset.check;
