package dev.teleopd.app.cli;

import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.StandardStream;
import dev.teleopd.support.Text;
import picocli.CommandLine;

/** The entry point. Exit status: 0 success, 1 failure, 2 usage, 78 bad configuration. */
@CommandLine.Command(
        name = "teleopd",
        description = "Drive a robot from a browser.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            ServeCommand.class,
            SetupCommand.class,
            DoctorCommand.class,
            CodesCommand.class,
            TrackCommand.class,
            PrintCommand.class,
            DatasetCommand.class,
            MotionCommand.class
        })
public final class Main {
    private static final int FAILURE = 1;
    private static final int USAGE = 2;
    private static final int BAD_CONFIGURATION = 78;

    private Main() {}

    public static void main(String[] arguments) {

        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((error, given) -> usage(error))
                .setExecutionExceptionHandler((error, command, parsed) -> failure(error))
                .execute(arguments));
    }

    private static int usage(CommandLine.ParameterException error) {
        String advice = "see " + error.getCommandLine().getCommandSpec().qualifiedName() + " --help";
        if (error instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            advice = "did you mean " + unmatched.getSuggestions().get(0) + "?";
        }
        return report(error.getMessage() + "; " + advice, USAGE);
    }

    private static int failure(Exception error) throws Exception {
        if (error instanceof ConfigException || error instanceof Failure) {
            return report(String.valueOf(error.getMessage()), error instanceof Failure ? FAILURE : BAD_CONFIGURATION);
        }
        throw error;
    }

    private static int report(String message, int status) {
        System.err.println((StandardStream.ERROR.isJournal() ? "<3>" : "teleopd: ") + Text.oneLine(message, 1000));
        return status;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"teleopd " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
