package dev.teleopd.hardware.driver.plugin;

import dev.teleopd.robot.PluginSettings;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotPlugin;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a driver among the jars of a directory. They share one class loader, so a plug-in's libraries lie beside it. */
public final class PluginLoader {
    private static final Logger LOG = LoggerFactory.getLogger(PluginLoader.class);
    private static final int MAX_PROBLEMS = 10;

    private final Path directory;
    private final List<String> problems = new ArrayList<>();

    public PluginLoader(Path directory) {
        this.directory = directory;
    }

    /** {@code settings} gives the plug-in's settings, given the keys that it takes. */
    public Robot load(String name, Function<Set<String>, PluginSettings> settings) {
        // It stays open: the driver may load a class at any time.
        ClassLoader loader = new URLClassLoader(jars(), PluginLoader.class.getClassLoader());
        PluginCalls calls = new PluginCalls("The plug-in " + name, loader);
        Robot robot = calls.call("load", GuardedRobot.START_TIMEOUT, () -> {
            RobotPlugin plugin = choose(name, all(loader));
            return plugin.create(settings.apply(plugin.settingKeys()));
        });
        return new GuardedRobot(robot, calls, GuardedRobot.START_TIMEOUT);
    }

    private URL[] jars() {
        List<URL> jars = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.sorted().toList()) {
                if (file.toString().toLowerCase(Locale.ROOT).endsWith(".jar")) {
                    try {
                        // A class loader passes over a damaged jar in silence.
                        new JarFile(file.toFile()).close();
                        jars.add(file.toUri().toURL());
                    } catch (IOException e) {
                        problems.add(file.getFileName() + " cannot be read as a jar (" + Text.reason(e) + ")");
                    }
                }
            }
        } catch (IOException e) {
            throw new ConfigException("cannot read the plug-in directory " + directory + ": " + Text.reason(e), e);
        }
        return jars.toArray(URL[]::new);
    }

    /** One that is broken does not hide the others. */
    private List<RobotPlugin> all(ClassLoader loader) {
        List<RobotPlugin> plugins = new ArrayList<>();
        Iterator<RobotPlugin> found =
                ServiceLoader.load(RobotPlugin.class, loader).iterator();
        while (problems.size() < MAX_PROBLEMS) {
            try {
                if (!found.hasNext()) {
                    break;
                }
                plugins.add(found.next());
            } catch (ServiceConfigurationError | LinkageError e) {
                problems.add("a plug-in cannot be loaded (" + PluginCalls.reason(e) + ")");
            }
        }
        return plugins;
    }

    private RobotPlugin choose(String name, List<RobotPlugin> plugins) {
        List<RobotPlugin> named = plugins.stream()
                .filter(plugin -> name.equalsIgnoreCase(plugin.name()))
                .toList();
        if (named.size() > 1) {
            throw new ConfigException(
                    directory + " holds " + named.size() + " plug-ins named " + name + "; remove all but one");
        }
        if (named.isEmpty()) {
            String others = plugins.stream()
                    .map(plugin -> Text.quote(String.valueOf(plugin.name())))
                    .collect(Collectors.joining(", "));
            String advice = !problems.isEmpty()
                    ? String.join("; ", problems)
                    : plugins.isEmpty()
                            ? "put a jar there that names one in META-INF/services/" + RobotPlugin.class.getName()
                            : "it has " + others;
            throw new ConfigException(directory + " holds no plug-in named " + name + "; " + advice);
        }
        problems.forEach(problem -> LOG.warn("In {}, {}", directory, problem));
        return named.get(0);
    }
}
