/** The parts of a dataset's metadata, and how each is spelled in v3.0 and in v2.1. */
package dev.teleopd.learning.dataset.format;
