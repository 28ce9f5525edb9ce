package dev.teleopd.app.cli;

import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.server.http.WebServer;
import dev.teleopd.support.ConfigException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "view", description = "Show a dataset's episodes in a browser on this machine.")
final class DatasetViewCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "A LeRobot dataset, v3.0 or v2.1.")
    private Path directory = Path.of("");

    @Option(names = "--port", paramLabel = "PORT", description = "On loopback. Default: any free one.")
    private int port;

    @Override
    public Integer call() throws InterruptedException {
        if (port < 0 || port > 0xFFFF) {
            throw new ConfigException("--port must be from 0 to 65535");
        }
        DatasetAccess dataset = DatasetAccess.at(directory);
        String secret = UUID.randomUUID().toString().replace("-", "");
        try (WebServer server = WebServer.local(port, secret)) {
            server.showEpisodes(dataset);
            System.out.println(DatasetCommand.size(dataset.dataset()) + " at http://127.0.0.1:" + server.port() + "/"
                    + secret + "/");
            System.out.println("From another machine, first run there: ssh -L " + server.port() + ":127.0.0.1:"
                    + server.port() + " THIS_HOST");
            System.out.println("Ctrl+C ends it.");
            Thread.currentThread().join();
        }
        return 0;
    }
}
