package dev.teleopd.app.setup;

import dev.teleopd.hardware.driver.feetech.bus.BusException;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What answers on one port. Finding it out only reads.
 *
 * @param ids the servos that answer cleanly, among those that the robot should have
 */
record PortSurvey(Status status, Set<Integer> ids, String text) {
    enum Status {
        /** It has all the servos of one of the robot's arms. */
        READY,
        /** Giving ids may help. */
        INCOMPLETE,
        UNUSABLE
    }

    static PortSurvey of(Session session, String port) {
        try {
            return session.buses().use(port, bus -> of(session.robot(), bus));
        } catch (IOException e) {
            return new PortSurvey(Status.UNUSABLE, Set.of(), String.valueOf(e.getMessage()));
        }
    }

    boolean fits(Role role) {
        return status == Status.READY && ids.equals(Set.copyOf(role.bus().ids()));
    }

    private static PortSurvey of(ChosenRobot robot, ServoBus bus) throws IOException {
        if (isSilent(bus)) {
            return new PortSurvey(
                    Status.INCOMPLETE,
                    Set.of(),
                    "No servo answers. Check that the board has its power supply as well as USB, and the first servo's"
                            + " cable. Servos that are new or were used elsewhere need their ids.");
        }
        BusProfile arm = robot.largestBus();
        Set<Integer> ids = new TreeSet<>();
        List<String> troubles = new ArrayList<>();
        for (BusProfile.Servo servo : robot.servos()) {
            try {
                if (bus.ping(servo.id())) {
                    // Servos that share an id may answer a ping as one, but their positions differ.
                    int model = bus.read(servo.id(), Register.MODEL, Register.POSITION)
                            .get(Register.MODEL);
                    if (model != servo.model()) {
                        return new PortSurvey(
                                Status.UNUSABLE,
                                Set.of(),
                                "The servo " + arm.nameOf(servo.id()) + " is of model " + model + ", not "
                                        + servo.model() + ". Check that the right robot is chosen.");
                    }
                    ids.add(servo.id());
                }
            } catch (BusException e) {
                troubles.add(
                        e.flaw() == BusException.Flaw.CHECKSUM && servo.id() == 1
                                ? "Several servos seem to share id 1, as new ones do."
                                : e.describe("arm", arm::nameOf) + ".");
            }
        }
        PortSurvey ready = new PortSurvey(Status.READY, ids, "All " + ids.size() + " servos answer.");
        if (troubles.isEmpty() && robot.roles().stream().anyMatch(ready::fits)) {
            return ready;
        }
        return new PortSurvey(Status.INCOMPLETE, ids, troubles.isEmpty() ? missing(arm, ids) : troubles.get(0));
    }

    private static boolean isSilent(ServoBus bus) throws IOException {
        try {
            return bus.findOnlyServo().isEmpty() && !bus.ping(1);
        } catch (BusException several) {
            return false;
        }
    }

    private static String missing(BusProfile arm, Set<Integer> ids) {
        return "No answer from "
                + arm.ids().stream()
                        .filter(id -> !ids.contains(id))
                        .map(arm::nameOf)
                        .collect(Collectors.joining(", "))
                + ". Check the cables between the servos. A new servo needs its id.";
    }
}
