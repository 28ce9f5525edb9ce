package dev.teleopd.control.offset;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/** Where the goals since the arm last rested should have taken the tool, and where it was at each of them. */
final class GoalPath {
    /** A shorter move may be lost in an encoder's steps, so nothing is concluded from it. */
    static final double MIN_MOVE_METRES = 0.003;

    private static final double SPACING_METRES = 0.0015;
    /** More than any lead. The oldest points make way. */
    private static final int MAX_POINTS = 400;
    /** Sag changes as an arm moves, so even a free tool may cover well under the goal's distance. */
    private static final double MIN_FOLLOWED_SHARE = 0.3;

    private record Point(Pose expected, Pose measured, double at) {}

    /** Oldest first. The last is the present one, however near it is to the one before. */
    private final List<Point> points = new ArrayList<>();

    private final Pose start;
    private double extent;

    GoalPath(Pose tool, double now) {
        start = tool;
        points.add(new Point(tool, tool, now));
        points.add(new Point(tool, tool, now));
    }

    void extend(Pose expected, Pose measured, double now) {
        Point point = new Point(expected, measured, now);
        int last = points.size() - 1;
        points.set(last, point);
        if (Displacement.between(points.get(last - 1).expected(), expected).length() >= SPACING_METRES) {
            points.add(point);
        }
        if (points.size() > MAX_POINTS) {
            points.remove(0);
        }
        extent = Math.max(extent, Displacement.between(start, expected).length());
    }

    /** How far the goal has been from its start. */
    double extent() {
        return extent;
    }

    /** The furthest that the present goal has come in this direction, from any point of the path. */
    double travelAlong(Vec3 direction) {
        return points.stream()
                .mapToDouble(point ->
                        end().position().minus(point.expected().position()).dot(direction))
                .max()
                .orElse(0);
    }

    /** Whether the goal has risen, and the tool rose with the last stretch of that. */
    boolean wasFollowedUpward(Pose tool) {
        for (int i = points.size() - 2; i >= 0; i--) {
            double rise = Displacement.between(points.get(i).expected(), end()).rise();
            if (rise >= MIN_MOVE_METRES) {
                return Displacement.between(points.get(i).measured(), tool).rise() >= MIN_FOLLOWED_SHARE * rise;
            }
        }
        return false;
    }

    /** A tool may lag further in turning than in travel, so each has its own nearest place. */
    Pose nearestTo(Pose tool) {
        double ever = Double.NEGATIVE_INFINITY;
        return new Pose(
                nearest(tool, ever, way -> new Displacement(way.shift(), Vec3.ZERO))
                        .position(),
                nearest(tool, ever, way -> new Displacement(Vec3.ZERO, way.turn()))
                        .rotation());
    }

    /** Whether the tool is at the goal, or has set out and is where the goal was at some moment since that time. */
    boolean isKeptUpWith(Pose tool, double since) {
        boolean setOut = Displacement.between(start, tool).length() > MIN_MOVE_METRES;
        return Displacement.between(setOut ? nearest(tool, since, way -> way) : end(), tool)
                        .length()
                <= MIN_MOVE_METRES;
    }

    private Pose nearest(Pose tool, double since, UnaryOperator<Displacement> part) {
        Pose nearest = end();
        double least = part.apply(Displacement.between(nearest, tool)).length();
        for (int i = points.size() - 1; i > 0 && points.get(i).at() >= since; i--) {
            Pose from = points.get(i - 1).expected();
            Displacement way = Displacement.between(from, points.get(i).expected());
            double share =
                    Displacement.between(from, tool).dot(part.apply(way)) / Math.max(1e-18, way.dot(part.apply(way)));
            Pose point = way.times(Range.UNIT.clamp(share)).appliedTo(from);
            double distance = part.apply(Displacement.between(point, tool)).length();
            if (distance < least) {
                nearest = point;
                least = distance;
            }
        }
        return nearest;
    }

    /** When the goal set out on a last stretch that the tool has not followed, if there is one. */
    OptionalDouble unfollowedSince(Pose tool) {
        OptionalDouble since = OptionalDouble.empty();
        Displacement lead = Displacement.between(tool, end());
        double longest = 0;
        for (int i = points.size() - 2; i >= 0; i--) {
            Displacement way = Displacement.between(points.get(i).expected(), end());
            double length = way.length();
            if (length < longest - MIN_MOVE_METRES) {
                // Before a turn the tool lagged on the other side, which would pass for not following.
                break;
            }
            boolean newest = longest < MIN_MOVE_METRES;
            longest = Math.max(longest, length);
            double followed =
                    Displacement.between(points.get(i).measured(), tool).dot(way);
            // An older stretch may have been lost against an obstacle that the goal has since come back from.
            boolean counts = length >= MIN_MOVE_METRES && (newest || lead.dot(way) > way.dot(way) / 2);
            if (counts && followed < MIN_FOLLOWED_SHARE * way.dot(way)) {
                since = OptionalDouble.of(points.get(i + 1).at());
            }
        }
        return since;
    }

    Pose end() {
        return points.get(points.size() - 1).expected();
    }
}
