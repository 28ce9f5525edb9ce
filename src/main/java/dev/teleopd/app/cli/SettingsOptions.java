package dev.teleopd.app.cli;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that override the settings, which {@code serve}, {@code setup} and {@code doctor} share. */
final class SettingsOptions {
    @Option(names = "--config", paramLabel = "FILE", description = "YAML settings.")
    private @Nullable String config;

    @Option(names = "--demo", description = "Simulated robot and cameras, on 127.0.0.1, without a code.")
    private boolean demo;

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "Default: all interfaces.")
    private @Nullable String bind;

    @Option(names = "--port", paramLabel = "N", description = "Default: 9443. 0 takes a free one.")
    private @Nullable Integer port;

    @Option(names = "--no-auth", description = "Ask for no access code.")
    private boolean noAuth;

    @Option(names = "--state-dir", paramLabel = "DIR", description = "Holds certs/ and the access codes.")
    private @Nullable String stateDirectory;

    @Option(
            names = "--robot",
            paramLabel = "DRIVER",
            description =
                    "sim, log, mujoco, tcp://HOST:PORT, ws://HOST:PORT (rosbridge) or a plug-in's name. On USB: so101, so100, lekiwi, so101-pair, so100-pair or feetech, each also as NAME:DEVICE.")
    private @Nullable String robot;

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description =
                    "The robot's profile: astra (default), so101, so100, so101-pair, so100-pair, lekiwi or a file.")
    private @Nullable String profile;

    @Option(names = "--handle", paramLabel = "FILE", description = "The marker handle's geometry. Default: astra.")
    private @Nullable String handle;

    @Option(
            names = "--camera",
            paramLabel = "NAME=SOURCE",
            description =
                    "Repeatable, in track order. SOURCE is a device index or path, an http:// MJPEG stream, a picture or .mjpeg file, mock, sim or ros:TOPIC.")
    private List<String> cameras = new ArrayList<>();

    @Option(names = "--static", paramLabel = "DIR", description = "Serve another page.")
    private @Nullable String staticDirectory;

    @Option(names = "--record", paramLabel = "DIR", description = "Record episodes into this LeRobot dataset.")
    private @Nullable String record;

    @Option(
            names = "--actions",
            paramLabel = "SPACE",
            description = "poses or joints: what datasets, policies and clips hold.")
    private @Nullable String actions;

    @Option(names = "--task", paramLabel = "TEXT", description = "What is demonstrated, or asked of the policy.")
    private @Nullable String task;

    @Option(names = "--policy", paramLabel = "tcp://HOST:PORT", description = "A GR00T policy server.")
    private @Nullable String policy;

    Settings read() {
        return new SettingsReader(overrides()).read();
    }

    Overrides overrides() {
        Overrides overrides = new Overrides(System.getenv())
                .flag("config", config)
                .flag("demo", demo ? "true" : null)
                .flag("bind", bind)
                .flag("port", port == null ? null : port.toString())
                .flag("no-auth", noAuth ? "true" : null)
                .flag("state-dir", stateDirectory)
                .flag("robot", robot)
                .flag("profile", profile)
                .flag("handle", handle)
                .flag("record", record)
                .flag("actions", actions)
                .flag("task", task)
                .flag("policy", policy)
                .flag("static", staticDirectory);
        cameras.forEach(overrides::camera);
        return overrides;
    }
}
