package dev.teleopd.hardware.driver.tcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The robot line protocol: one JSON object a line. */
public final class LineProtocol {
    private LineProtocol() {}

    /** A base that moves {@code sideways} gets that velocity in every command, and any other in none. */
    public static String write(RobotCommand command, boolean sideways) {
        ObjectNode line = Json.object();
        if (command instanceof RobotCommand.Goal goal) {
            line.put("op", "goal")
                    .put("side", goal.side().key())
                    .setAll(PoseJson.write(goal.goal().baseFromTool()));
        } else if (command instanceof RobotCommand.Joints joints) {
            line.put("op", "joints").put("side", joints.side().key());
            joints.positions().forEach(line.putObject("positions")::put);
        } else if (command instanceof RobotCommand.Grip grip) {
            line.put("op", "gripper").put("side", grip.side().key()).put("opening", grip.opening());
        } else if (command instanceof RobotCommand.Head head) {
            line.put("op", "head").put("pan", head.pan()).put("tilt", head.tilt());
        } else if (command instanceof RobotCommand.Base base) {
            line.put("op", "base").put("linear", base.linear()).put("angular", base.angular());
            if (sideways) {
                line.put("lateral", base.lateral());
            }
        } else {
            line.put("op", command == RobotCommand.Signal.RESET ? "reset" : "done");
        }
        return line.toString();
    }

    /** Passes a robot's line to the listener. Blank lines, unknown ops and unknown fields are ignored. */
    public static void read(String line, RobotListener listener) throws BadMessageException {
        String text = line.replace("\uFEFF", "");
        if (text.isBlank()) {
            return;
        }
        JsonNode message = Json.parseAllowingNonFinite(text);
        switch (message.path("op").asText()) {
            case "state" -> report(message, listener);
            case "error" -> listener.onMessage(message.path("message").asText("The robot reported an error"));
            default -> {}
        }
    }

    private static void report(JsonNode message, RobotListener listener) throws BadMessageException {
        RobotState state;
        try {
            state = state(message).withTargets(targets(message.path("targets")));
        } catch (BadMessageException e) {
            listener.onFalseState(e.reason());
            throw e;
        }
        listener.onState(state);
    }

    /** The key was free before it had this meaning, so one that holds something else is ignored like any unknown field. */
    private static RobotState targets(JsonNode targets) {
        try {
            return state(targets);
        } catch (BadMessageException e) {
            return RobotState.EMPTY;
        }
    }

    private static RobotState state(JsonNode message) throws BadMessageException {
        RobotState state = RobotState.EMPTY;
        for (Side side : Side.values()) {
            if (message.hasNonNull(side.key())) {
                state = state.withTool(side, PoseJson.read(message.get(side.key()), side.key()));
            }
            if (message.path("grippers").hasNonNull(side.key())) {
                state = state.withGripper(side, number(message, "grippers", side.key()));
            }
        }
        if (message.hasNonNull("head")) {
            state = state.withHead(number(message, "head", "pan"), number(message, "head", "tilt"));
        }
        if (message.hasNonNull("base")) {
            // A base without odometry has only its velocities.
            boolean placed = Stream.of("x", "y", "yaw").anyMatch(message.get("base")::hasNonNull);
            state = state.withBase(
                    number(message, "base", "linear"),
                    number(message, "base", "angular"),
                    placed ? number(message, "base", "x") : 0,
                    placed ? number(message, "base", "y") : 0,
                    placed ? number(message, "base", "yaw") : 0);
            // Like targets, this key was free before.
            if (message.get("base").path("lateral").isNumber()) {
                state = state.withLateral(number(message, "base", "lateral"));
            }
        }
        return message.hasNonNull("joints") ? state.withJoints(joints(message.get("joints"))) : state;
    }

    private static Map<String, Double> joints(JsonNode named) throws BadMessageException {
        if (!named.isObject()) {
            throw new BadMessageException("joints must be an object of names and values");
        }
        Map<String, Double> joints = new HashMap<>();
        for (Map.Entry<String, JsonNode> joint : named.properties()) {
            joints.put(joint.getKey(), Json.number(joint.getValue(), "joints." + Text.oneLine(joint.getKey(), 60)));
        }
        return joints;
    }

    private static double number(JsonNode message, String part, String field) throws BadMessageException {
        return Json.number(message.path(part).path(field), part + "." + field);
    }
}
