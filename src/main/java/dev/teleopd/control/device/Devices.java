package dev.teleopd.control.device;

import dev.teleopd.control.InputDevice;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.tracking.HandleShape;
import java.util.List;

/** The list of all devices. A new one is added here. */
public final class Devices {
    private Devices() {}

    public static List<InputDevice> create(Limits limits, HandleShape handle) {
        return List.of(
                new Handles(handle, limits.handleTimeout()),
                new Pedals(limits.inputTimeout()),
                new Jog(limits.inputTimeout()),
                new Leaders(limits.handleTimeout()),
                new HostLeaders(limits.handleTimeout()));
    }
}
