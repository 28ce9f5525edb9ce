package dev.teleopd.app.setup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;

/** One screen of the wizard. It is made when the {@link Progress} leads to it, and ends by changing that. */
interface Step extends AutoCloseable {
    /** Called about 50 times a second. */
    default void poll() throws IOException {}

    void act(Action action) throws IOException;

    /** Adds the field {@code step}, and all that static/src/setup/state.ts lists for it. */
    void describe(ObjectNode state);

    @Override
    default void close() {}
}
