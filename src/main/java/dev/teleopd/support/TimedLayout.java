package dev.teleopd.support;

import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;

/** The log's lines anywhere but in the journal. */
final class TimedLayout extends PatternLayout {
    TimedLayout() {
        setPattern("%d{HH:mm:ss.SSS} %-5level %msg%n");
    }

    @Override
    public String doLayout(ILoggingEvent event) {
        return Secrets.hideInText(super.doLayout(event));
    }
}
