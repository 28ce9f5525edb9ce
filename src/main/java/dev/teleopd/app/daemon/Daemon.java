package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.app.print.Printout;
import dev.teleopd.app.service.Metrics;
import dev.teleopd.control.Mode;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.loop.ControlLoop;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.driver.feetech.LeaderArms;
import dev.teleopd.hardware.driver.plugin.ProvidedDriver;
import dev.teleopd.learning.recording.Recorder;
import dev.teleopd.server.http.Backend;
import dev.teleopd.server.http.RequestRefusedException;
import dev.teleopd.server.http.Role;
import dev.teleopd.server.http.SetupBackend;
import dev.teleopd.server.http.WebServer;
import dev.teleopd.server.protocol.StateWriter;
import dev.teleopd.server.webrtc.Peers;
import dev.teleopd.server.webrtc.Signalling;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.support.Threads;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running teleopd. */
public final class Daemon implements Service {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

    private final WebAccess access;
    private final ControlLoop control;
    private final LatchFile latchFile;
    private final EmergencyStop emergencyStop;
    private final Cameras cameras;
    private final LeaderArms leaders;
    private final Optional<Parking> parking;
    private final RequestRouter requests;
    private final Peers peers;
    private final WebServer web;
    private final Thread codeWatch = Threads.periodic("access-codes", 1, this::followCodes);

    /** Starts everything, or throws {@link ConfigException} or {@link Failure} and gives back all that it has taken. */
    public Daemon(Settings settings) {
        this(settings, Optional.empty());
    }

    /** {@code openSetup} is run, and must not block, when an operator asks for the set-up while nothing moves. */
    Daemon(Settings settings, Optional<Runnable> openSetup) {
        Settings.Server server = settings.server();
        Clock clock = Clock.system();
        // Unpacking and warming the tracker take as long as all the rest, so they run beside it.
        CompletableFuture<Void> warm = CompletableFuture.runAsync(
                () -> {
                    TrackerWarmUp.run(settings);
                    ControlWarmUp.run(settings);
                },
                body -> Threads.create("warm-up", body).start());
        access = WebAccess.loadOrCreate(server);
        RobotProfile profile = settings.profile();
        // The cameras need it, and if it failed there, nobody would hold the driver to close it.
        OpenCvLibrary.load();
        try (StartupRollback rollback = new StartupRollback()) {
            Hardware rig = Hardware.of(settings, clock);
            // An embedding program's robot is left as it came, to be tried again. One that fails to start closes
            // itself.
            Runnable closeDriver = settings.driver() instanceof ProvidedDriver ? () -> {} : rig.robot()::close;
            rollback.add(closeDriver);
            cameras = rig.cameras();
            leaders = rig.leaders();
            rollback.add(cameras::close);
            control = new ControlLoop(
                    profile, rig.robot(), () -> Devices.create(profile.limits(), settings.handle()), clock);
            latchFile = new LatchFile(server.stateDirectory());
            emergencyStop = new EmergencyStop(control, latchFile, EmergencyStop.PATIENCE);
            rollback.add(emergencyStop::close);
            parking = rig.servos().map(servos -> new Parking(emergencyStop, servos, profile, clock));
            requests = new RequestRouter(settings, emergencyStop, rig, clock);
            rollback.add(requests::close);
            peers = new Peers(
                    requests,
                    new StateWriter(profile, requests::state, rig::usbArms),
                    cameras.all(),
                    settings.ice(),
                    clock);
            rollback.add(peers::close);
            warm.join();
            // The port first: a second daemon that is started by mistake must not touch the robot or the cameras.
            web = access.listen(backend(settings, openSetup), server.staticDirectory(), clock);
            rollback.add(web::close);
            requests.dataset().ifPresent(web::showEpisodes);
            requests.listen(peers::say);
            latchFile.start(peers::say);
            control.start(requests);
            rollback.remove(closeDriver);
            rollback.add(control::close);
            cameras.start();
            leaders.start(control::post, peers::say);
            rollback.add(leaders::close);
            requests.start();
            warnOfState(server);
            if (server.auth()) {
                codeWatch.start();
            }
            rollback.cancel();
        }
    }

    @Override
    public int port() {
        return web.port();
    }

    @Override
    public WebAccess access() {
        return access;
    }

    public Cameras cameras() {
        return cameras;
    }

    /** The robot first. Each part bounds its own wait, and without parking they add up to less than two seconds. */
    @Override
    public void close() {
        parking.ifPresent(Parking::run);
        closeInPlace();
    }

    /** Without parking, for whoever opens the set-up and expects no motion. */
    void closeInPlace() {
        control.close();
        leaders.close();
        codeWatch.interrupt();
        peers.close();
        web.close();
        requests.close();
        cameras.close();
        emergencyStop.close();
    }

    @Override
    public boolean isEngaged() {
        return control.status().mode() != Mode.NONE;
    }

    @Override
    public long progress() {
        return control.vitals().ticks();
    }

    @Override
    public List<String> problems() {
        List<String> problems = new ArrayList<>();
        control.problem().ifPresent(problems::add);
        latchFile.problem().ifPresent(problems::add);
        Peers.problem().ifPresent(problems::add);
        problems.addAll(requests.problems());
        cameras.all().stream()
                .map(Camera::health)
                .forEach(health -> health.problem()
                        .ifPresent(problem -> problems.add("Camera " + health.name() + " has no signal: " + problem)));
        if (access.identity().certificate().getNotAfter().toInstant().isBefore(Instant.now())) {
            problems.add("The certificate has run out; renew it if it is your own, and restart teleopd");
        }
        return problems;
    }

    private Backend backend(Settings settings, Optional<Runnable> openSetup) {
        return new Backend(
                peers,
                emergencyStop::request,
                this::problems,
                () -> peers.connectionStats()
                        .thenApply(links -> Metrics.page(
                                control, cameras.all(), links, problems().isEmpty())),
                () -> PageInfo.of(settings).put("setup", openSetup.isPresent()),
                name -> Printout.named(name, settings.handle()),
                openSetup.<SetupBackend>map(open -> () -> ifIdle(open)).orElse(SetupBackend.NONE));
    }

    private void ifIdle(Runnable openSetup) {
        if (isEngaged()) {
            throw RequestRefusedException.conflict("Stop the robot before you set it up");
        }
        if (requests.state().recording().flatMap(Recorder.State::episode).isPresent()) {
            throw RequestRefusedException.conflict("Save or discard the episode before you set the robot up");
        }
        openSetup.run();
    }

    private void warnOfState(Settings.Server server) {
        if (!server.auth()) {
            LOG.warn(
                    "There is no access code: anyone who reaches port {} on {} can drive the robot",
                    port(),
                    server.address().getHostString());
        }
        if (latchFile.isLatched()) {
            LOG.warn(
                    "The emergency stop is latched, by {}; an operator releases it in the console",
                    LatchFile.path(server.stateDirectory()));
        }
        Peers.problem().ifPresent(LOG::warn);
    }

    /** A code is renewed to shut someone out, so connections that were made with the old one end. */
    private void followCodes() {
        for (Role role : access.codes().orElseThrow().refresh()) {
            String reason = "The " + role.key() + "'s code was renewed";
            LOG.info("{}; whoever used the old one must sign in again", reason);
            Set<Signalling.SeatPreference> watching = Set.of(Signalling.SeatPreference.WATCH);
            peers.disconnect(role == Role.VIEWER ? watching : EnumSet.complementOf(EnumSet.copyOf(watching)), reason);
        }
    }
}
