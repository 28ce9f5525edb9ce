package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The message types that the stand-in knows. checks/interop/ros compares them with the real definitions. */
final class Definitions {
    static final Map<String, Map<String, String>> TYPES = parse("""
            builtin_interfaces/Time sec:int32 nanosec:uint32
            builtin_interfaces/Duration sec:int32 nanosec:uint32
            std_msgs/Header stamp:Time frame_id:string
            std_msgs/Bool data:bool
            std_msgs/String data:string
            std_msgs/MultiArrayDimension label:string size:uint32 stride:uint32
            std_msgs/MultiArrayLayout dim:MultiArrayDimension[] data_offset:uint32
            std_msgs/Float64MultiArray layout:MultiArrayLayout data:float64[]
            geometry_msgs/Point x:float64 y:float64 z:float64
            geometry_msgs/Vector3 x:float64 y:float64 z:float64
            geometry_msgs/Quaternion x:float64 y:float64 z:float64 w:float64
            geometry_msgs/Pose position:Point orientation:Quaternion
            geometry_msgs/PoseStamped header:Header pose:Pose
            geometry_msgs/PoseWithCovariance pose:Pose covariance:float64[]
            geometry_msgs/Twist linear:Vector3 angular:Vector3
            geometry_msgs/TwistStamped header:Header twist:Twist
            geometry_msgs/TwistWithCovariance twist:Twist covariance:float64[]
            geometry_msgs/Transform translation:Vector3 rotation:Quaternion
            geometry_msgs/TransformStamped header:Header child_frame_id:string transform:Transform
            tf2_msgs/TFMessage transforms:TransformStamped[]
            nav_msgs/Odometry header:Header child_frame_id:string pose:PoseWithCovariance twist:TwistWithCovariance
            sensor_msgs/JointState header:Header name:string[] position:float64[] velocity:float64[] effort:float64[]
            sensor_msgs/Image header:Header height:uint32 width:uint32 encoding:string is_bigendian:uint8 step:uint32 data:uint8[]
            sensor_msgs/CompressedImage header:Header format:string data:uint8[]
            trajectory_msgs/JointTrajectoryPoint positions:float64[] velocities:float64[] accelerations:float64[] effort:float64[] time_from_start:Duration
            trajectory_msgs/JointTrajectory header:Header joint_names:string[] points:JointTrajectoryPoint[]
            control_msgs/JointTrajectoryControllerState header:Header joint_names:string[] reference:JointTrajectoryPoint
            astra_controller_interfaces/JointCommand header:Header name:string[] position_cmd:float64[]
            """);

    private Definitions() {}

    /** As {@code package/Name}. */
    static String resolve(String type) {
        String name = type.replace("/msg/", "/");
        if (!TYPES.containsKey(name)) {
            throw new IllegalArgumentException("no message type " + type);
        }
        return name;
    }

    /** A field may be left out, but none may be unknown or of another type. */
    static void check(String type, JsonNode value) {
        boolean fits =
                switch (type) {
                    case "bool" -> value.isBoolean();
                    case "string" -> value.isTextual();
                    case "float64" -> value.isNumber();
                    case "int32" -> value.isIntegralNumber() && value.canConvertToInt();
                    case "uint8", "uint32" -> value.isIntegralNumber() && value.asLong() >= 0;
                    case "uint8[]" -> value.isBinary();
                    default -> type.endsWith("[]") ? value.isArray() : value.isObject();
                };
        if (!fits) {
            throw new IllegalArgumentException(value + " is no " + type);
        }
        if (value.isArray()) {
            value.forEach(item -> check(type.replace("[]", ""), item));
        }
        value.properties().forEach(field -> {
            String fieldType = fieldsOf(type).get(field.getKey());
            if (fieldType == null) {
                throw new IllegalArgumentException(type + " has no field " + field.getKey());
            }
            check(fieldType, field.getValue());
        });
    }

    private static Map<String, String> fieldsOf(String type) {
        return TYPES.entrySet().stream()
                .filter(known -> known.getKey().equals(type) || known.getKey().endsWith("/" + type))
                .findAny()
                .orElseThrow()
                .getValue();
    }

    private static Map<String, Map<String, String>> parse(String table) {
        return table.lines()
                .map(line -> List.of(line.split(" ", -1)))
                .collect(Collectors.toMap(
                        words -> words.get(0),
                        words -> words.stream()
                                .skip(1)
                                .map(field -> field.split(":", -1))
                                .collect(Collectors.toMap(field -> field[0], field -> field[1]))));
    }
}
