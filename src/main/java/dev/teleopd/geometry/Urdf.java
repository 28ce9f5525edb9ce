package dev.teleopd.geometry;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the joints and the primitive shapes of a URDF. Meshes are passed over. */
public final class Urdf {
    private static final int GREY = 0x9AA0A6;

    private Urdf() {}

    /** Throws {@link IllegalArgumentException}, with the reason, for text that is no usable URDF. */
    public static KinematicTree parse(String xml) {
        Element robot = document(xml);
        if (!robot.getTagName().equals("robot")) {
            throw new IllegalArgumentException("the root element is <" + robot.getTagName() + ">, not <robot>");
        }
        if (xml.contains("<xacro:")) {
            throw new IllegalArgumentException("this is a xacro file; expand it with xacro first");
        }
        Map<String, Integer> palette = new HashMap<>();
        for (Element material : children(robot, "material")) {
            colour(material).ifPresent(rgb -> palette.put(material.getAttribute("name"), rgb));
        }
        Map<String, List<Solid>> visuals = new LinkedHashMap<>();
        for (Element link : children(robot, "link")) {
            visuals.put(
                    link.getAttribute("name"),
                    children(link, "visual").stream()
                            .flatMap(visual -> solid(visual, palette).stream())
                            .toList());
        }
        return tree(children(robot, "joint").stream().map(Urdf::joint).toList(), visuals);
    }

    private static Element document(String xml) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            // Without a DOCTYPE there are no entities, so nothing is ever fetched or expanded.
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new InputSource(new StringReader(xml.stripLeading())))
                    .getDocumentElement();
        } catch (SAXParseException e) {
            throw new IllegalArgumentException("line " + e.getLineNumber() + ": " + e.getMessage(), e);
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static KinematicTree tree(List<Joint> joints, Map<String, List<Solid>> visuals) {
        List<String> roots = new ArrayList<>(visuals.keySet());
        for (Joint joint : joints) {
            for (String link : List.of(joint.parent(), joint.child())) {
                if (!visuals.containsKey(link)) {
                    throw new IllegalArgumentException(
                            "joint " + joint.name() + " names link \"" + link + "\", which is not defined");
                }
            }
            if (!roots.remove(joint.child())) {
                throw new IllegalArgumentException("link " + joint.child() + " is the child of two joints");
            }
        }
        if (roots.size() != 1) {
            throw new IllegalArgumentException("exactly one link must be without a parent, but these are: " + roots);
        }
        List<Joint> ordered = new ArrayList<>();
        Deque<String> reached = new ArrayDeque<>(roots);
        while (!reached.isEmpty()) {
            String link = reached.remove();
            for (Joint joint : joints) {
                if (joint.parent().equals(link)) {
                    ordered.add(joint);
                    reached.add(joint.child());
                }
            }
        }
        if (ordered.size() != joints.size()) {
            throw new IllegalArgumentException("some joints form a loop");
        }
        return new KinematicTree(roots.get(0), List.copyOf(ordered), Collections.unmodifiableMap(visuals));
    }

    private static Joint joint(Element joint) {
        String name = joint.getAttribute("name");
        String type = joint.getAttribute("type");
        Joint.Kind kind =
                switch (type) {
                    case "fixed" -> Joint.Kind.FIXED;
                    case "revolute", "continuous" -> Joint.Kind.REVOLUTE;
                    case "prismatic" -> Joint.Kind.PRISMATIC;
                    default ->
                        throw new IllegalArgumentException("joint " + name + " has type \"" + type
                                + "\"; use fixed, revolute, continuous or prismatic");
                };
        Element limit = child(joint, "limit");
        Range range = type.equals("continuous")
                ? new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                : new Range(numbers(limit, "lower", 0)[0], numbers(limit, "upper", 0)[0]);
        Element mimic = child(joint, "mimic");
        return new Joint(
                name,
                kind,
                child(joint, "parent").getAttribute("link"),
                child(joint, "child").getAttribute("link"),
                origin(joint),
                Vec3.of(numbers(child(joint, "axis"), "xyz", 1, 0, 0), 0).unit(),
                range,
                numbers(limit, "velocity", 0)[0],
                mimic.hasAttribute("joint")
                        ? new Joint.Mimic(
                                mimic.getAttribute("joint"),
                                numbers(mimic, "multiplier", 1)[0],
                                numbers(mimic, "offset", 0)[0])
                        : null);
    }

    private static Optional<Solid> solid(Element visual, Map<String, Integer> palette) {
        Element material = child(visual, "material");
        int rgb = colour(material).orElse(palette.getOrDefault(material.getAttribute("name"), GREY));
        for (Solid.Shape shape : Solid.Shape.values()) {
            for (Element element :
                    children(child(visual, "geometry"), shape.name().toLowerCase(Locale.ROOT))) {
                double diameter = 2 * numbers(element, "radius", 0)[0];
                double length = numbers(element, "length", diameter)[0];
                Vec3 size = Vec3.of(numbers(element, "size", diameter, diameter, length), 0);
                return Optional.of(new Solid(shape, origin(visual), size, rgb));
            }
        }
        return Optional.empty();
    }

    private static OptionalInt colour(Element material) {
        Element colour = child(material, "color");
        if (!colour.hasAttribute("rgba")) {
            return OptionalInt.empty();
        }
        double[] rgba = numbers(colour, "rgba", 0, 0, 0, 1);
        int rgb = 0;
        for (int i = 0; i < 3; i++) {
            rgb = (rgb << 8) | (int) Math.round(255 * Range.UNIT.clamp(rgba[i]));
        }
        return OptionalInt.of(rgb);
    }

    private static Pose origin(Element parent) {
        Element origin = child(parent, "origin");
        double[] rpy = numbers(origin, "rpy", 0, 0, 0);
        return new Pose(Vec3.of(numbers(origin, "xyz", 0, 0, 0), 0), Rotation.fromRollPitchYaw(rpy[0], rpy[1], rpy[2]));
    }

    private static double[] numbers(Element element, String attribute, double... defaults) {
        if (!element.hasAttribute(attribute)) {
            return defaults;
        }
        String text = element.getAttribute(attribute);
        String problem = "<%s %s=\"%s\"> must hold %d finite number(s)"
                .formatted(element.getTagName(), attribute, text, defaults.length);
        try {
            double[] values = Arrays.stream(text.strip().split("\\s+"))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            if (values.length != defaults.length || !Arrays.stream(values).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(problem);
            }
            return values;
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    /** An absent element reads like an empty one, so that its attributes take their defaults. */
    private static Element child(Element parent, String tag) {
        List<Element> found = children(parent, tag);
        return found.isEmpty() ? parent.getOwnerDocument().createElement(tag) : found.get(0);
    }

    private static List<Element> children(Element parent, String tag) {
        List<Element> found = new ArrayList<>();
        for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element element && element.getTagName().equals(tag)) {
                found.add(element);
            }
        }
        return found;
    }
}
