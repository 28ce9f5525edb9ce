package dev.teleopd.app.setup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds an arm's port by which arm the user moves. It watches the base's joint, which no falling arm turns. */
final class IdentifyStep implements Step {
    private static final int MOVED_TICKS = 120;
    private static final int MAX_STILL_TICKS = 50;

    private final Session session;
    private final Role role;
    private final List<String> candidates;
    private final Map<String, Integer> start = new HashMap<>();
    private final List<String> stiff = new ArrayList<>();
    private boolean severalMoved;

    IdentifyStep(Session session, Role role) throws IOException {
        this.session = session;
        this.role = role;
        this.candidates = session.ports().stream()
                .map(port -> port.path().toString())
                .filter(session.progress().askedPorts::contains)
                .filter(port -> session.progress().arms.values().stream().noneMatch(arm -> arm.port.equals(port)))
                .filter(port -> PortSurvey.of(session, port).fits(role))
                .toList();
    }

    @Override
    public void poll() throws IOException {
        long alike = session.robot().roles().stream()
                .filter(other -> session.arm(other).port.isEmpty()
                        && other.bus().ids().equals(role.bus().ids()))
                .count();
        if (candidates.size() < alike) {
            session.progress().portsDone = false;
        } else if (candidates.size() == 1) {
            session.setPort(role, candidates.get(0));
        } else {
            watch();
        }
    }

    @Override
    public void act(Action action) throws IOException {
        if (!action.name().equals("release")) {
            throw action.outOfTurn();
        }
        action.confirmHolding(stiff.size() > 1 ? "each stiff arm" : "the stiff arm");
        for (String port : stiff) {
            session.buses().release(port, role.bus());
        }
        start.clear();
    }

    @Override
    public void describe(ObjectNode state) {
        String sides = role.ofPair() ? "Left and right are as you see them from behind the arms. " : "";
        String kind = role.leader() ? "A leader has a handle and a trigger." : "It is an arm with a gripper.";
        state.put("step", "identify")
                .put("arm", role.label())
                .put("stiff", stiff.size())
                .put(
                        "hint",
                        severalMoved ? "Just now several moved." : sides + (session.progress().leaders ? kind : ""));
    }

    private void watch() throws IOException {
        Map<String, Integer> moved = new HashMap<>();
        stiff.clear();
        for (String port : candidates) {
            ArmReading reading = session.buses().read(port, role.bus());
            int encoder = reading.encoder(role.bus().joints().get(0));
            moved.put(port, Math.abs(Sweep.distance(start.computeIfAbsent(port, any -> encoder), encoder)));
            if (reading.stiff()) {
                stiff.add(port);
            }
        }
        Map.Entry<String, Integer> most = Collections.max(moved.entrySet(), Map.Entry.comparingByValue());
        if (most.getValue() >= MOVED_TICKS) {
            severalMoved = moved.values().stream()
                            .filter(ticks -> ticks > MAX_STILL_TICKS)
                            .count()
                    > 1;
            start.clear();
            if (!severalMoved) {
                session.setPort(role, most.getKey());
            }
        }
    }
}
