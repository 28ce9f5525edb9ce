package dev.teleopd.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.teleopd.support.Failure;
import dev.teleopd.support.Host;
import dev.teleopd.support.StandardStream;
import dev.teleopd.support.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "motion",
        description = {
            "Choose stored motions from a terminal. The daemon needs motions.udp_port, and an operator who has armed motion mode.",
            MotionCommand.USAGE
        })
final class MotionCommand implements Callable<Integer> {
    static final String USAGE = "An index or a name plays; list; an empty line repeats; stop; r reloads; q quits.";
    private static final int TIMEOUT_MILLIS = 5000;

    @Option(names = "--host", paramLabel = "HOST", description = "Default: ${DEFAULT-VALUE}.")
    private String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The daemon's motions.udp_port. Default: ${DEFAULT-VALUE}.")
    private int port = 9444;

    /** As last shown, so that an index means what the user saw. */
    private List<String> names = List.of();

    private @Nullable String last;

    @Override
    public Integer call() throws IOException {
        if (!Host.isPort(port)) {
            throw new Failure("--port must be from 1 to 65535, not " + port);
        }
        list();
        System.err.println(USAGE);
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        while (true) {
            if (StandardStream.ERROR.isTerminal()) {
                System.err.print("motion> ");
            }
            String line = lines.readLine();
            String word = line == null ? "q" : line.replace("\uFEFF", "").strip();
            switch (word.toLowerCase(Locale.ROOT)) {
                case "q" -> {
                    return 0;
                }
                case "list" -> list();
                case "stop" -> print(ask("stop"));
                case "r", "reload" -> {
                    print(ask("reload"));
                    list();
                }
                default -> play(word);
            }
        }
    }

    private void play(String word) {
        if (word.matches("\\d+") && (word.length() > 6 || Integer.parseInt(word) >= names.size())) {
            print("Refused: the indices run from 0 to " + (names.size() - 1));
        } else if (word.isEmpty() && last == null) {
            print("Refused: nothing has been played that could be repeated");
        } else {
            last = word.isEmpty()
                    ? requireNonNull(last)
                    : word.matches("\\d+") ? names.get(Integer.parseInt(word)) : Text.shorten(word, 60);
            print(ask(last));
        }
    }

    private void list() {
        names = ask("list").lines().toList();
        for (int i = 0; i < names.size(); i++) {
            print(String.format(Locale.ROOT, "%3d  %s", i, names.get(i)));
        }
    }

    /** From a socket of its own, so that a late answer is never taken for the next one's. */
    private String ask(String request) {
        try (DatagramSocket socket = new DatagramSocket()) {
            socket.connect(InetAddress.getAllByName(host)[0], port);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            byte[] bytes = request.getBytes(UTF_8);
            socket.send(new DatagramPacket(bytes, bytes.length));
            DatagramPacket answer = new DatagramPacket(new byte[65_536], 65_536);
            socket.receive(answer);
            return new String(answer.getData(), 0, answer.getLength(), UTF_8);
        } catch (IOException e) {
            throw new Failure(
                    "no daemon answers on " + host + " UDP port " + port + "; start it with motions.udp_port: " + port
                            + " in its settings, or give --host and --port",
                    e);
        }
    }

    private static void print(String answer) {
        answer.lines().forEach(line -> System.out.println(Text.oneLine(line, 1000)));
    }
}
