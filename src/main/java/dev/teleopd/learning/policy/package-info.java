/** The client of a policy server. Each {@code PolicyProtocol} has a folder here, and a line in {@code PolicyProtocols}. */
package dev.teleopd.learning.policy;
