<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <!-- A terminal or a pipe that stalls must not stall the thread that logs; lines are dropped instead. -->
  <appender name="queued" class="ch.qos.logback.classic.AsyncAppender">
    <neverBlock>true</neverBlock>
    <queueSize>1024</queueSize>
    <appender-ref ref="stderr"/>
  </appender>
  <logger name="io.netty" level="WARN"/>
  <root level="${TELEOPD_LOG:-INFO}">
    <appender-ref ref="queued"/>
  </root>
</configuration>
