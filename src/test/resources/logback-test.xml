<configuration>
  <!-- Many tests provoke errors on purpose; their logs would only bury a failure. -->
  <root level="OFF"/>
</configuration>
