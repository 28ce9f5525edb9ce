/** Parquet files as rows of JSON values. */
package dev.teleopd.learning.dataset.parquet;
