package dev.teleopd.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.policy.PolicyException;
import dev.teleopd.learning.policy.PolicyProtocol;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.learning.policy.gr00t.StandInServer;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.testing.Astra;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the client relies on in every protocol of {@link PolicyProtocols}. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class PolicyProtocolContractTest {
    /** A server on loopback, with a policy for Astra and its camera {@code head}. */
    public interface Server extends AutoCloseable {
        int port();

        @Override
        void close();
    }

    /** For each scheme, what starts its server on a port; 0 is any. */
    private static final Map<String, IntFunction<Server>> SERVERS =
            Map.of("tcp", port -> new StandInServer(StandInServer.Version.N1_7, port));

    private static final FeatureLayout LAYOUT = new FeatureLayout(Astra.PROFILE, List.of("lift"));
    private static final List<String> CAMERAS = List.of("head", "wrist_left");

    static Stream<String> schemes() {
        return PolicyProtocols.ALL.stream().map(PolicyProtocol.Scheme::name);
    }

    @Test
    void eachHasItsOwnSchemeAndAServerToBeTestedWith() {
        assertThat(schemes())
                .allMatch(name -> name.matches("[a-z0-9]+"))
                .containsExactlyInAnyOrderElementsOf(SERVERS.keySet());
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void itAsksOnlyForWhatTheRobotHasAndGivesActionsThatFit(String scheme) throws Exception {
        try (Server server = SERVERS.get(scheme).apply(0);
                PolicyProtocol protocol = open(scheme, server.port(), 10, () -> false)) {
            protocol.ping();
            assertRuns(protocol);
        }
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void aServerThatDiesIsReportedAndUsedAgainOnceItIsBack(String scheme) throws Exception {
        Server first = SERVERS.get(scheme).apply(0);
        try (PolicyProtocol protocol = open(scheme, first.port(), 10, () -> false)) {
            PolicyProtocol.Observation observation;
            try (first) {
                observation = observe(protocol.handshake(LAYOUT, CAMERAS));
            }
            assertThatThrownBy(() -> protocol.infer(observation, 0.1))
                    .isInstanceOf(PolicyException.class)
                    .hasMessageContaining(":" + first.port());
            Server second = SERVERS.get(scheme).apply(first.port());
            try (second) {
                assertRuns(protocol);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void aWaitForASilentServerEndsAtTheTimeOutOrWhenItIsAbandoned(String scheme) throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
                PolicyProtocol timed = open(scheme, silent.getLocalPort(), 0.1, () -> false);
                PolicyProtocol abandoned = open(scheme, silent.getLocalPort(), 120, () -> true)) {
            assertThatThrownBy(timed::ping).isInstanceOf(PolicyException.class);
            assertThatThrownBy(abandoned::ping).isInstanceOf(PolicyException.class);
        }
    }

    private static void assertRuns(PolicyProtocol protocol) throws PolicyException, BadMessageException {
        PolicyProtocol.Inputs inputs = protocol.handshake(LAYOUT, CAMERAS);
        assertThat(CAMERAS).containsAll(inputs.cameras());
        assertThat(Stream.concat(inputs.videoSteps().stream(), inputs.stateSteps().stream()))
                .allMatch(step -> step <= 0);
        protocol.reset();
        PolicyProtocol.Actions actions = protocol.infer(observe(inputs), 10);
        assertThat(actions.firstStep()).isBetween(-30, 30);
        assertThat(actions.steps()).isNotEmpty();
        for (Map<String, float[]> groups : actions.steps()) {
            assertThat(groups.keySet())
                    .isNotEmpty()
                    .isSubsetOf(LAYOUT.actionGroups().keySet());
            LAYOUT.decode(groups, Optional.empty());
        }
    }

    private static PolicyProtocol.Observation observe(PolicyProtocol.Inputs inputs) {
        Map<String, PolicyProtocol.Video> videos = new HashMap<>();
        for (String camera : inputs.cameras()) {
            videos.put(
                    camera,
                    new PolicyProtocol.Video(
                            8, 6, ByteBuffer.allocate(inputs.videoSteps().size() * 8 * 6 * 3)));
        }
        Map<String, float[]> state = new HashMap<>();
        LAYOUT.stateGroups().forEach((group, parts) -> state.put(group, new float[parts.size()]));
        return new PolicyProtocol.Observation(
                videos, Collections.nCopies(inputs.stateSteps().size(), state), new Task("Wave", List.of(), 0));
    }

    private static PolicyProtocol open(String scheme, int port, double timeout, BooleanSupplier abandoned) {
        PolicyProtocol.Factory factory = PolicyProtocols.ALL.stream()
                .filter(listed -> listed.name().equals(scheme))
                .findFirst()
                .orElseThrow()
                .factory();
        return factory.create(
                new PolicySettings(factory, scheme + "://127.0.0.1:" + port, Optional.empty(), timeout, 30),
                Clock.system(),
                abandoned);
    }
}
