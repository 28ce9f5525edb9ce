package dev.teleopd.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Where this process's output leads. Only Linux's answer is sure; elsewhere nothing is a terminal or the journal. */
public enum StandardStream {
    OUT("/proc/self/fd/1"),
    ERROR("/proc/self/fd/2");

    private final String link;

    StandardStream(String link) {
        this.link = link;
    }

    /** System.console() cannot tell: some versions of Java give one for a pipe. */
    public boolean isTerminal() {
        try {
            return Files.readSymbolicLink(Path.of(link)).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException notLinux) {
            return false;
        }
    }

    /** The variable alone does not tell, because a desktop's terminals inherit it. */
    public boolean isJournal() {
        String journal = System.getenv("JOURNAL_STREAM");
        if (journal == null) {
            return false;
        }
        try {
            Map<String, Object> stream = Files.readAttributes(Path.of(link), "unix:dev,ino");
            return journal.equals(stream.get("dev") + ":" + stream.get("ino"));
        } catch (IOException notLinux) {
            return false;
        }
    }
}
