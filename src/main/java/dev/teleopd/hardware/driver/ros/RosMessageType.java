package dev.teleopd.hardware.driver.ros;

import java.util.stream.Stream;

/** The ROS 2 message types that are advertised or subscribed to by name. */
public enum RosMessageType {
    BOOL("std_msgs", "Bool"),
    STRING("std_msgs", "String"),
    FLOAT64_MULTI_ARRAY("std_msgs", "Float64MultiArray"),
    POSE_STAMPED("geometry_msgs", "PoseStamped"),
    TWIST("geometry_msgs", "Twist"),
    TWIST_STAMPED("geometry_msgs", "TwistStamped"),
    JOINT_STATE("sensor_msgs", "JointState"),
    JOINT_TRAJECTORY("trajectory_msgs", "JointTrajectory"),
    JOINT_COMMAND("astra_controller_interfaces", "JointCommand"),
    CONTROLLER_STATE("control_msgs", "JointTrajectoryControllerState"),
    TF_MESSAGE("tf2_msgs", "TFMessage"),
    ODOMETRY("nav_msgs", "Odometry");

    private final String rosPackage;
    private final String shortName;

    RosMessageType(String rosPackage, String shortName) {
        this.rosPackage = rosPackage;
        this.shortName = shortName;
    }

    public String shortName() {
        return shortName;
    }

    public String fullName() {
        return rosPackage + "/msg/" + shortName;
    }

    /** Whether the text is {@code Twist}, {@code geometry_msgs/Twist} or {@code geometry_msgs/msg/Twist}, say. */
    public boolean isNamed(String text) {
        return Stream.of(shortName, rosPackage + "/" + shortName, fullName()).anyMatch(text::equalsIgnoreCase);
    }
}
