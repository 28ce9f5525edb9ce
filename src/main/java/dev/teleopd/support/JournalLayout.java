package dev.teleopd.support;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.LayoutBase;
import java.util.stream.Collectors;

/** journald adds the time itself, and takes each line's priority from its start. */
final class JournalLayout extends LayoutBase<ILoggingEvent> {
    @Override
    public String doLayout(ILoggingEvent event) {
        String priority = "<" + LevelToSyslogSeverity.convert(event) + ">";
        return Secrets.hideInText(
                        event.getFormattedMessage() + "\n" + ThrowableProxyUtil.asString(event.getThrowableProxy()))
                .lines()
                .map(line -> priority + line + "\n")
                .collect(Collectors.joining());
    }
}
