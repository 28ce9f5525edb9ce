package dev.teleopd.support;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.Layout;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Logs to standard error, unless the program that embeds teleopd has Logback settings of its own. */
public final class Logging extends ContextAwareBase implements Configurator {
    private static final int QUEUED_LINES = 1024;
    private static final int FLUSH_MILLIS = 100;

    /** Leaves only errors, unless {@code TELEOPD_LOG} asks for more. */
    public static void silence() {
        if (LoggerFactory.getLogger("dev.teleopd") instanceof Logger logger) {
            logger.setLevel(Level.toLevel(System.getenv("TELEOPD_LOG"), Level.ERROR));
        }
    }

    /** Writes the lines that still wait, and ends logging. For the last moment of the process. */
    public static void flush() {
        if (LoggerFactory.getILoggerFactory() instanceof LoggerContext loggers) {
            loggers.stop();
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        if (System.getProperty("logback.configurationFile") != null
                || Stream.of("/logback.xml", "/logback-test.xml")
                        .anyMatch(name -> Logging.class.getResource(name) != null)) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setContext(loggers);
        Layout<ILoggingEvent> layout = StandardStream.ERROR.isJournal() ? new JournalLayout() : new TimedLayout();
        layout.setContext(loggers);
        layout.start();
        encoder.setLayout(layout);
        encoder.start();
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(loggers);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();
        // A terminal or a pipe that stalls must not stall the thread that logs; lines are dropped instead.
        AsyncAppender queue = new AsyncAppender();
        queue.setContext(loggers);
        queue.setNeverBlock(true);
        queue.setMaxFlushTime(FLUSH_MILLIS);
        queue.setQueueSize(QUEUED_LINES);
        queue.addAppender(console);
        queue.start();
        Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.INFO);
        root.addAppender(queue);
        loggers.getLogger("dev.teleopd").setLevel(Level.toLevel(System.getenv("TELEOPD_LOG"), Level.INFO));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
