package dev.teleopd.server.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.Event;
import dev.teleopd.control.Teleoperator;
import dev.teleopd.geometry.Pose;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.FiniteOutputs;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class StateMessageTest {
    @Test
    void thePagesTypeIsThatOfTheRecords() throws IOException {
        String source = Files.readString(Path.of("static/src/protocol.ts")).replaceAll("/\\*.*\\*/|//.*", "");
        assertThat(lines(expanded("State", source))).containsExactly(lines(typeScript(StateMessage.class)));
    }

    @Test
    void theJsonIsSpelledAsThatTypeSays() throws Exception {
        Teleoperator control =
                new Teleoperator(Astra.PROFILE, Astra.PROFILE, List::of, new StepClock(), new FiniteOutputs());
        Pose tool = Pose.at(1.0 / 3, 0.25, 0.8);
        control.accept(new Event.RobotReported(
                RobotState.EMPTY.withTool(Side.LEFT, tool).withTool(Side.RIGHT, tool)));
        StateWriter.Learning learning = new StateWriter.Learning(
                new Task("Stack", List.of("lift"), 0), List.of(), Optional.of(1.5), Optional.empty(), Optional.of(0.1));
        JsonNode state = Json.parse(new StateWriter(
                        Astra.PROFILE, () -> learning, () -> new StateWriter.UsbArms(Optional.empty(), List.of()))
                .write(control.status(), List.of(new Camera.Health("head", 29.7, Optional.empty())))
                .apply(new StateMessage.Seat(StateMessage.Party.YOU, StateMessage.Party.NOBODY, 0)));

        assertThat(state.has("recording")).isFalse();
        Map.of(
                        "/stopReason", "null",
                        "/task", "{'text':'Stack','steps':['lift'],'step':0}",
                        "/policy/stage", "'idle'",
                        "/motions/clipSeconds", "1.5",
                        "/base", "{'linear':0.0,'angular':0.0}",
                        "/arms/left/pose", "{'p':[0.33333,0.25,0.8],'q':[1.0,0.0,0.0,0.0]}",
                        "/arms/right/goal", "null",
                        "/cameras", "[{'name':'head','fps':30,'problem':null}]",
                        "/seat", "{'operator':'you','asker':'nobody','viewers':0}")
                .forEach((path, json) -> assertThat(state.at(path)).as(path).hasToString(json.replace('\'', '"')));
    }

    private static String[] lines(String type) {
        return type.replaceAll("\\s", "").replace(";}", "}").split(";", -1);
    }

    /** With each named type replaced by its definition. */
    private static String expanded(String type, String source) {
        return Pattern.compile("\\b(?!(?:Partial|Record|Side)\\b)[A-Z]\\w+")
                .matcher(type)
                .replaceAll(name -> {
                    Matcher definition = Pattern.compile(
                                    "(?s)interface " + name.group() + " (\\{.*?\n})|type " + name.group() + " = (.*?);")
                            .matcher(source);
                    assertThat(definition.find())
                            .as("the definition of %s", name.group())
                            .isTrue();
                    return expanded(definition.group(definition.group(1) == null ? 2 : 1), source);
                });
    }

    private static String typeScript(Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            String last = typeScript(arguments[arguments.length - 1]);
            if (generic.getRawType() == Map.class) {
                return "Partial<Record<" + (arguments[0] == Side.class ? "Side," : "string,") + last + ">>";
            }
            return last + (generic.getRawType() == Optional.class ? "|null" : "[]");
        }
        Class<?> plain = (Class<?>) type;
        if (plain == Pose.class) {
            return "{p:[number,number,number];q:[number,number,number,number]}";
        } else if (plain == Side.class) {
            return "Side";
        } else if (plain.isEnum()) {
            return Arrays.stream(plain.getEnumConstants())
                    .map(value -> "'" + value.toString().toLowerCase(Locale.ROOT) + "'")
                    .collect(Collectors.joining("|"));
        } else if (plain.isRecord()) {
            return Arrays.stream(plain.getRecordComponents())
                    .map(StateMessageTest::field)
                    .collect(Collectors.joining(";", "{", "}"));
        }
        return plain == String.class ? "string" : plain == boolean.class ? "boolean" : "number";
    }

    private static String field(RecordComponent component) {
        boolean absent = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
        return component.getName() + (absent ? "?:" : ":") + typeScript(component.getGenericType());
    }
}
