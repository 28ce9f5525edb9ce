package dev.teleopd.app.setup;

import dev.teleopd.hardware.driver.feetech.model.Calibration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** All that the user has chosen and measured so far. It is stored as it stands, so the fields' names are a format. */
final class Progress {
    static final int VERSION = 1;

    enum Stage {
        UNREAD,
        CHOICE,
        MIDDLE,
        SWEEP,
        DIRECTIONS,
        DONE
    }

    /** One arm, follower or leader. */
    static final class Arm {
        /** Empty until it is known. */
        String port = "";

        Stage stage = Stage.UNREAD;
        /** What the servos held when the wizard first read them. */
        Calibration found = new Calibration(Map.of());
        /** What they are to hold. */
        Calibration chosen = found;
        /** By motor. */
        Map<String, Sweep> sweeps = new LinkedHashMap<>();

        List<String> reversed = new ArrayList<>();
        /** Why it is at this stage. */
        String note = "";

        void moveTo(Stage next, String why) {
            stage = next;
            note = why;
        }
    }

    record Camera(String source, int rotation) {}

    int version = VERSION;
    String robot = "";
    boolean leaders;
    boolean robotChosen;
    /** Only these may be opened. */
    Set<String> askedPorts = new LinkedHashSet<>();
    /** The port whose servos are getting their ids; empty for none. */
    String idsPort = "";

    Set<Integer> idsGiven = new LinkedHashSet<>();
    boolean portsDone;
    /** By the key of the port's setting. */
    Map<String, Arm> arms = new LinkedHashMap<>();
    /** LeRobot's ids, by the key of their setting. */
    Map<String, String> calibrationIds = new LinkedHashMap<>();
    /** By name. */
    Map<String, Camera> cameras = new LinkedHashMap<>();

    boolean camerasDone;
    /** Set while the servos may hold a part of the new calibration. */
    boolean writing;

    /** Servos and files may have changed while the wizard was closed. What took the user's work is kept. */
    void forgetReadings() {
        arms.values().stream()
                .filter(arm -> arm.sweeps.isEmpty() && arm.chosen.equals(arm.found))
                .forEach(arm -> arm.moveTo(Stage.UNREAD, ""));
    }

    Arm arm(Role role) {
        return arms.computeIfAbsent(role.portKey(), key -> new Arm());
    }
}
