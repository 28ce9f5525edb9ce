package dev.teleopd.robot;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * A plug-in's part of the settings file. A method that finds its key missing or wrong throws; let that pass, and the
 * user gets one line that names the file, the line and the cure. teleopd implements this, and may add methods.
 */
public interface PluginSettings {
    boolean has(String key);

    String text(String key);

    double number(String key, double min, double max);

    int wholeNumber(String key, int min, int max);

    boolean flag(String key);

    /** A relative one starts from the settings file's directory. */
    Path path(String key);

    List<String> texts(String key);

    /** A mapping below this one, which may hold only the given keys. It is empty if it is missing. */
    PluginSettings section(String key, Set<String> keys);

    /** An exception to throw for a value that is wrong in another way, such as "must be an even number". */
    RuntimeException mistake(String key, String problem);
}
