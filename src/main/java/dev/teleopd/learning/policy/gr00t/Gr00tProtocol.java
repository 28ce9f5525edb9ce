package dev.teleopd.learning.policy.gr00t;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.policy.PolicyException;
import dev.teleopd.learning.policy.PolicyProtocol;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The endpoints of a GR00T server, from N1.5 to N1.7. */
public final class Gr00tProtocol implements PolicyProtocol {
    private record Handshake(FeatureLayout layout, List<String> cameras, ModalityConfig config) {}

    private final PolicySettings settings;
    private final Gr00tSocket socket;
    private @Nullable Handshake last;

    public Gr00tProtocol(PolicySettings settings, Clock clock, BooleanSupplier abandoned) {
        this.settings = settings;
        this.socket = new Gr00tSocket(settings, clock, abandoned);
    }

    @Override
    public Inputs handshake(FeatureLayout layout, List<String> cameras) throws PolicyException {
        ModalityConfig config = fetchConfig(layout, cameras);
        last = new Handshake(layout, cameras, config);
        return new Inputs(
                config.video().keys(), config.video().steps(), config.state().steps());
    }

    @Override
    public Actions infer(Observation observation, double timeout) throws PolicyException {
        ModalityConfig config = requireNonNull(last).config();
        return config.actions(socket.call("get_action", config.request(observation), timeout));
    }

    @Override
    public void ping() throws PolicyException {
        socket.call("ping", null, settings.timeout());
    }

    @Override
    public void reset() throws PolicyException {
        Handshake known = requireNonNull(last);
        // The server may have been started again with another model between two pings.
        if (!fetchConfig(known.layout(), known.cameras()).equals(known.config())) {
            throw new PolicyException("The policy server now has another modality config");
        }
        if (!known.config().flat()) {
            socket.call("reset", Json.object().putNull("options"), settings.timeout());
        }
    }

    @Override
    public void close() {
        socket.close();
    }

    private ModalityConfig fetchConfig(FeatureLayout layout, List<String> cameras) throws PolicyException {
        JsonNode reply = socket.call("get_modality_config", null, settings.timeout());
        return ModalityConfig.read(reply, layout, cameras, settings.fps());
    }
}
