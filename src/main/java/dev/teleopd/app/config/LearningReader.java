package dev.teleopd.app.config;

import dev.teleopd.geometry.Range;
import dev.teleopd.learning.PolicyProtocols;
import dev.teleopd.learning.dataset.video.VideoCodec;
import dev.teleopd.learning.motion.MotionSettings;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.learning.recording.RecordingSettings;
import dev.teleopd.support.ConfigValue;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the sections {@code recording}, {@code policy} and {@code motions}. */
final class LearningReader {
    /** A setting, which the flag of that name, or its variable, overrides. */
    interface Source {
        ConfigValue get(String flag, String section, String key);
    }

    private final Source source;

    LearningReader(Source source) {
        this.source = source;
    }

    Settings.Learning read(Path stateDirectory, boolean jointsByDefault) {
        return new Settings.Learning(task(), actions(jointsByDefault), recording(), policy(), motions(stateDirectory));
    }

    private ActionSpace actions(boolean jointsByDefault) {
        ConfigValue actions = source.get("actions", "robot", "actions");
        if (actions.isSet() && !actions.lowerCase().matches("poses|joints")) {
            throw actions.mustBe("poses or joints");
        }
        return (actions.isSet() ? actions.lowerCase().equals("joints") : jointsByDefault)
                ? ActionSpace.JOINTS
                : ActionSpace.POSES;
    }

    private Task task() {
        ConfigValue steps = value("recording", "steps");
        if (steps.asList().size() > Task.MAX_STEPS) {
            throw steps.error("has more than " + Task.MAX_STEPS + " steps; join some");
        }
        return new Task(
                source.get("task", "recording", "task")
                        .optional()
                        .map(LearningReader::text)
                        .orElse(""),
                steps.asList().stream().map(LearningReader::text).toList(),
                0);
    }

    private Optional<RecordingSettings> recording() {
        boolean trimIdle = value("recording", "trim_idle").asBoolean();
        boolean correctionsOnly = value("recording", "corrections_only").asBoolean();
        boolean extraColumns = value("recording", "extra_columns").asBoolean();
        Optional<VideoCodec> codec = value("recording", "codec")
                .optional()
                .map(given -> VideoCodec.of(given.lowerCase()).orElseThrow(() -> given.mustBe("h264 or av1")));
        return source.get("record", "recording", "directory")
                .optional()
                .map(directory -> new RecordingSettings(
                        directory.asPath().toAbsolutePath(), trimIdle, correctionsOnly, extraColumns, codec));
    }

    private Optional<PolicySettings> policy() {
        Optional<String> token = value("policy", "token").optional().map(ConfigValue::asText);
        double timeout = value("policy", "timeout").asNumber(0.1, 120);
        double fps = value("policy", "fps").asNumber(1, 120);
        return source.get("policy", "policy", "server").optional().map(server -> {
            Matcher address = Pattern.compile("((\\w+)://(?:\\[[0-9a-f:.]+]|[\\w.-]+):(\\d{1,5}))/?")
                    .matcher(server.lowerCase());
            boolean valid = address.matches() && new Range(1, 65535).contains(Integer.parseInt(address.group(3)));
            return PolicyProtocols.ALL.stream()
                    .filter(scheme -> valid && scheme.name().equals(address.group(2)))
                    .findFirst()
                    .map(scheme -> new PolicySettings(scheme.factory(), address.group(1), token, timeout, fps))
                    .orElseThrow(() -> server.mustBe(PolicyProtocols.ALL.stream()
                            .map(scheme -> scheme.name() + "://HOST:PORT, such as " + scheme.name() + "://127.0.0.1:"
                                    + scheme.examplePort())
                            .collect(Collectors.joining(", or "))));
        });
    }

    private MotionSettings motions(Path stateDirectory) {
        Map<String, MotionSettings.Episode> episodes = new LinkedHashMap<>();
        value("motions", "episodes").asMap().forEach((name, entry) -> {
            if (!MotionSettings.isName(name)) {
                throw entry.error("is no motion's name; use " + MotionSettings.NAME_RULE);
            }
            entry.withKeys("dataset", "episode");
            episodes.put(
                    name,
                    new MotionSettings.Episode(
                            entry.get("dataset").asPath(), entry.get("episode").asInt(0, 999_999_999)));
        });
        ConfigValue bind = value("motions", "udp_bind");
        InetSocketAddress anyPort = bind.asAddress(0);
        return new MotionSettings(
                value("motions", "directory")
                        .optional()
                        .map(ConfigValue::asPath)
                        .orElse(stateDirectory.resolve("motions")),
                Collections.unmodifiableMap(episodes),
                value("motions", "udp_port")
                        .optional()
                        .map(port -> new InetSocketAddress(anyPort.getAddress(), port.asInt(1, 65535))));
    }

    private ConfigValue value(String section, String key) {
        return source.get(section + "-" + key.replace('_', '-'), section, key);
    }

    private static String text(ConfigValue value) {
        if (!Task.isText(value.asText())) {
            throw value.mustBe(Task.TEXT_RULE);
        }
        return value.asText();
    }
}
