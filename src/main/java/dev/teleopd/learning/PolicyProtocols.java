package dev.teleopd.learning;

import dev.teleopd.learning.policy.Gr00tProtocol;
import dev.teleopd.learning.policy.PolicyProtocol.Scheme;
import java.util.List;

/** The protocols that {@code policy.server} can name. */
public final class PolicyProtocols {
    public static final List<Scheme> ALL = List.of(new Scheme("tcp", 5555, Gr00tProtocol::new));

    private PolicyProtocols() {}
}
