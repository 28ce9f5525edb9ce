package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.List;

/** The user says which robot it is. */
final class RobotStep implements Step {
    private record Offer(String name, String title, String text) {}

    private static final List<Offer> BUILT_IN = List.of(
            new Offer("so101", "SO-101", "One arm"),
            new Offer("so100", "SO-100", "One arm, the earlier model"),
            new Offer("lekiwi", "LeKiwi", "One arm on a base with three wheels"),
            new Offer("so101-pair", "Two SO-101", "A left and a right arm"),
            new Offer("so100-pair", "Two SO-100", "A left and a right arm"));

    private final SetupSettings settings;
    private final Progress progress;
    private final List<Offer> offers = new ArrayList<>(BUILT_IN);

    RobotStep(SetupSettings settings, Progress progress) {
        this.settings = settings;
        this.progress = progress;
        settings.profileFor(SetupSettings.ANY_ARM)
                .ifPresent(profile -> offers.add(new Offer(SetupSettings.ANY_ARM, "Your own profile", profile)));
    }

    @Override
    public void act(Action action) {
        if (!action.name().equals("robot")) {
            throw action.outOfTurn();
        }
        String name = action.text("name");
        boolean leaders = action.flag("leaders");
        if (offers.stream().noneMatch(offer -> offer.name().equals(name))) {
            throw conflict("The set-up knows no robot named " + Text.quote(name));
        }
        List<String> needed = ChosenRobot.load(settings, name, leaders).roles().stream()
                .map(Role::portKey)
                .toList();
        if (!name.equals(progress.robot)) {
            progress.arms.clear();
            progress.calibrationIds.clear();
            progress.camerasDone = false;
        }
        progress.arms.keySet().retainAll(needed);
        progress.robot = name;
        progress.leaders = leaders;
        progress.robotChosen = true;
        progress.portsDone = false;
    }

    @Override
    public void describe(ObjectNode state) {
        ArrayNode robots =
                state.put("step", "robot").put("leaders", progress.leaders).putArray("robots");
        offers.forEach(offer -> robots.addObject()
                .put("name", offer.name())
                .put("title", offer.title())
                .put("text", offer.text())
                .put("chosen", offer.name().equals(progress.robot)));
    }
}
