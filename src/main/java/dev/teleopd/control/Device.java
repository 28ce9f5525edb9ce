package dev.teleopd.control;

/**
 * A source of motion. It keeps its own newest input, and says what that input asks for; anchoring and limits are applied
 * afterwards, alike for all devices.
 */
public interface Device {
    /** Called with every input, in every mode. A device passes over the inputs of others. */
    void accept(Event.Input input, double now);

    /** Called on entering arm or base mode. */
    default void engaged(double now) {}

    /** Called at every step in arm or base mode. */
    void contribute(Demand demand, double now);
}
