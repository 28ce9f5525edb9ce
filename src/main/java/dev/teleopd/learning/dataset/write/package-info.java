/** Records new episodes. Each is kept in a folder of its own until it is saved, so that a crash loses none. */
package dev.teleopd.learning.dataset.write;
