<!-- Logback is here for its MDC alone. -->
<configuration>
  <root level="off"/>
</configuration>
