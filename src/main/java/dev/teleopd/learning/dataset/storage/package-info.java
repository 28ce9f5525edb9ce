/** File operations that survive a crash: synced writes, transactions, and the lock that keeps out a second writer. */
package dev.teleopd.learning.dataset.storage;
