/** Opens a dataset, and reads its episodes' rows. */
package dev.teleopd.learning.dataset.read;
