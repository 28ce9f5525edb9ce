package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Vec3;
import java.util.List;
import java.util.Map;

/** The markers of the two handles: for each id, its four corners in the handle's frame, in metres. */
public record HandleShape(Map<Integer, List<Vec3>> left, Map<Integer, List<Vec3>> right) {}
