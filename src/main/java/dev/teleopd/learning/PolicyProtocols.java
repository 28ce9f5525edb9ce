package dev.teleopd.learning;

import dev.teleopd.learning.policy.PolicyProtocol.Scheme;
import dev.teleopd.learning.policy.gr00t.Gr00tProtocol;
import java.util.List;

/** The protocols that {@code policy.server} can name. */
public final class PolicyProtocols {
    public static final List<Scheme> ALL = List.of(new Scheme("tcp", 5555, Gr00tProtocol::new));

    private PolicyProtocols() {}
}
