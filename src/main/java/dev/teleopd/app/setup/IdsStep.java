package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.driver.feetech.bus.BusException;
import dev.teleopd.hardware.driver.feetech.bus.Register;
import dev.teleopd.hardware.driver.feetech.bus.Reply;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each servo its id and the bus's baud rate, while it is alone on the bus. */
final class IdsStep implements Step {
    private static final Logger LOG = LoggerFactory.getLogger(IdsStep.class);

    private record Found(int id, int baud, int model, boolean stiff) {}

    private final Session session;
    private final String port;
    private final Set<Integer> given;
    /** LeRobot's order: from the gripper down, then the wheels. */
    private final List<BusProfile.Servo> order = new ArrayList<>();

    private Optional<BusProfile.Servo> next;
    private int lastGiven = -1;

    IdsStep(Session session) {
        this.session = session;
        this.port = session.progress().idsPort;
        this.given = session.progress().idsGiven;
        BusProfile arm = session.robot().largestBus();
        order.addAll(arm.servos());
        Collections.reverse(order.subList(0, arm.joints().size()));
        Collections.reverse(order.subList(arm.joints().size(), order.size()));
        next = firstWithoutId();
    }

    @Override
    public void act(Action action) throws IOException {
        switch (action.name()) {
            case "id-select" -> {
                int id = action.integer("id");
                next = Optional.of(order.stream()
                        .filter(servo -> servo.id() == id)
                        .findFirst()
                        .orElseThrow(() -> conflict("This robot has no servo with id " + id)));
            }
            case "id-give" -> give(next.orElseThrow(action::outOfTurn), action);
            case "ids-done" -> session.progress().idsPort = "";
            default -> throw action.outOfTurn();
        }
    }

    @Override
    public void describe(ObjectNode state) {
        state.put("step", "ids").put("next", next.map(BusProfile.Servo::id).orElse(null));
        ArrayNode servos = state.putArray("servos");
        order.forEach(servo -> servos.addObject()
                .put("id", servo.id())
                .put("title", Role.title(servo))
                .put("done", given.contains(servo.id())));
    }

    private Optional<BusProfile.Servo> firstWithoutId() {
        return order.stream().filter(servo -> !given.contains(servo.id())).findFirst();
    }

    private void give(BusProfile.Servo servo, Action action) throws IOException {
        Found found = find();
        if (found.model() != servo.model()) {
            throw conflict("This servo is of model " + found.model() + ", not " + servo.model()
                    + ". Check that the right robot is chosen");
        }
        // Every new servo has id 1, so that says little unless it was given just now.
        if (found.id() != servo.id() && given.contains(found.id()) && (found.id() != 1 || lastGiven == 1)) {
            action.confirm(
                    "other-servo",
                    "This servo has the id of " + session.robot().largestBus().nameOf(found.id())
                            + ". Is the cable still in that one?",
                    "No, it is another servo");
        }
        if (found.stiff()) {
            action.confirmHolding("the arm");
        }
        write(found, servo.id());
        LOG.info("On {}, the servo with id {} at {} baud now has id {}", port, found.id(), found.baud(), servo.id());
        given.add(servo.id());
        lastGiven = servo.id();
        next = firstWithoutId();
    }

    private Found find() throws IOException {
        for (int baud : ServoBus.BAUD_RATES) {
            try {
                Optional<Integer> id = session.buses().use(port, baud, ServoBus::findOnlyServo);
                if (id.isPresent()) {
                    // Servos that share an id may answer a ping as one, but their positions differ.
                    Reply reply = session.buses()
                            .use(port, baud, bus -> bus.read(id.get(), Register.MODEL, Register.POSITION));
                    return new Found(id.get(), baud, reply.get(Register.MODEL), reply.get(Register.TORQUE_ENABLE) != 0);
                }
            } catch (BusException e) {
                throw conflict("More than one servo answers, or the cable is bad. Leave only this one connected");
            }
        }
        throw conflict("No servo answers, at any baud rate. Check its cable, and that the board has its power supply"
                + " as well as USB");
    }

    private void write(Found found, int id) throws IOException {
        session.buses().use(port, found.baud(), bus -> {
            bus.write(found.id(), Register.TORQUE_ENABLE, 0);
            bus.write(found.id(), Register.LOCK, 0);
            writeUnconfirmed(bus, found.id(), Register.ID, id);
            writeUnconfirmed(bus, id, Register.BAUD_RATE, 0);
            return true;
        });
        session.buses().useArm(port, session.robot().largestBus(), bus -> {
            bus.write(id, Register.LOCK, 1);
            return true;
        });
    }

    /** Its answer may come under the new id or at the new rate. Closing the lock shows whether it took. */
    private static void writeUnconfirmed(ServoBus bus, int id, Register register, int value) throws IOException {
        try {
            bus.write(id, register, value);
        } catch (BusException e) {
            LOG.debug("Writing {} was not confirmed", register, e);
        }
    }
}
