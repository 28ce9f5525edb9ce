/** MP4 files, through FFmpeg. Its libraries are loaded when the first of these classes is used. */
package dev.teleopd.learning.dataset.video;
