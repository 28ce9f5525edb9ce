package dev.teleopd.geometry;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** The XML of a URDF, and the values in its attributes. */
final class UrdfXml {
    private UrdfXml() {}

    static Element document(String xml) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            // Without a DOCTYPE there are no entities, so nothing is ever fetched or expanded.
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new InputSource(new StringReader(xml.stripLeading())))
                    .getDocumentElement();
        } catch (SAXParseException e) {
            String reason = String.valueOf(e.getMessage()).contains("DOCTYPE")
                    ? "a DOCTYPE is refused, since its entities could name other files; remove it, and write them out"
                    : e.getMessage();
            throw new IllegalArgumentException("line " + e.getLineNumber() + ": " + reason, e);
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    static Pose origin(Element parent) {
        Element origin = child(parent, "origin");
        double[] rpy = numbers(origin, "rpy", 0, 0, 0);
        return new Pose(Vec3.of(numbers(origin, "xyz", 0, 0, 0), 0), Rotation.fromRollPitchYaw(rpy[0], rpy[1], rpy[2]));
    }

    static double[] numbers(Element element, String attribute, double... defaults) {
        if (!element.hasAttribute(attribute)) {
            return defaults;
        }
        String text = element.getAttribute(attribute);
        if (text.contains("${") || text.contains("$(")) {
            throw xacro();
        }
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
    static Element child(Element parent, String tag) {
        List<Element> found = children(parent, tag);
        return found.isEmpty() ? parent.getOwnerDocument().createElement(tag) : found.get(0);
    }

    static List<Element> children(Element parent, String tag) {
        List<Element> found = new ArrayList<>();
        for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element element && element.getTagName().equals(tag)) {
                found.add(element);
            }
        }
        return found;
    }

    /** Expanded files often keep xacro in their comments and its namespace, so only elements and attributes count. */
    static void refuseXacro(Element robot) {
        NodeList elements = robot.getElementsByTagName("*");
        for (int i = 0, count = elements.getLength(); i < count; i++) {
            if (elements.item(i).getNodeName().startsWith("xacro:")) {
                throw xacro();
            }
        }
    }

    private static IllegalArgumentException xacro() {
        return new IllegalArgumentException("this is a xacro file; expand it first: xacro FILE > robot.urdf");
    }
}
