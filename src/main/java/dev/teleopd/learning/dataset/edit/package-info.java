/** Changes a dataset, one transaction at a time: appending, deleting, restoring and merging. */
package dev.teleopd.learning.dataset.edit;
