/** Writes a dataset in the layouts that other tools need. */
package dev.teleopd.learning.dataset.export;
