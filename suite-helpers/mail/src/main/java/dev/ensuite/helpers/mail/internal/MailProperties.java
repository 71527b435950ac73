package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.services.spi.AppProperties;
import java.net.URI;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the mail servers in an application's configuration, and leads them all to ours. */
public record MailProperties(AppProperties own) {
  private static final String SPRING = "spring.mail.";
  private static final String QUARKUS = "quarkus.mailer.";
  private static final String HOST = "(?i)(host|host[-_]?name|server)$";

  private List<String> hostKeys() {
    return Stream.concat(
            Stream.of(SPRING + "host", QUARKUS + "host"),
            own.matching(".*(mail|smtp).*[._-](host|host[-_]?name|server)").stream()
                .filter(key -> !key.matches("(?i).*(imap|pop3?|proxy|socks|link|api)s?[._-].*")))
        .distinct()
        .filter(
            key ->
                own.get(key).orElse("").matches("[\\w.-]+")
                    || (own.isUnreadable(key) && !key.startsWith(QUARKUS)))
        .filter(
            key ->
                key.matches("(?i).*smtp.*|(spring|quarkus)[._].*")
                    || own.keys().contains(portKey(key)))
        .toList();
  }

  private static String portKey(String hostKey) {
    return hostKey.replaceFirst(HOST, hostKey.matches(".*[a-z].*") ? "port" : "PORT");
  }

  /** A client with no host here may have one in its code, and must then be stopped. */
  Optional<String> server() {
    String named =
        hostKeys().stream()
            .map(key -> own.get(key).orElse("unnamed") + ":" + own.get(portKey(key)).orElse("25"))
            .findFirst()
            .orElse("");
    if (named.matches("((localhost|127\\.0\\.0\\.1):.*)?")
        && own.hasClass("com.icegreen.greenmail.util.GreenMail", "org.subethamail.wiser.Wiser")) {
      return Optional.empty(); // the tests start a server of their own, and look into it
    }
    boolean hasClient =
        own.hasClass(
            "org.eclipse.angus.mail.smtp.SMTPTransport", "com.sun.mail.smtp.SMTPTransport");
    return !named.isEmpty()
        ? Optional.of("smtp://" + named)
        : Optional.of("smtp://localhost:25")
            .filter(any -> hasClient || own.get(QUARKUS + "mock").equals(Optional.of("false")));
  }

  /** Logins and STARTTLS stay. TLS from the first byte does not. */
  public Map<String, String> leadingTo(URI server, boolean byField) {
    String port = Integer.toString(server.getPort());
    Map<String, String> ours = new HashMap<>();
    Set<String> hosts = new HashSet<>(hostKeys());
    if (byField && own.hasClass("org.springframework.mail.javamail.JavaMailSender")) {
      hosts.add(SPRING + "host");
    }
    if (own.hasClass("io.quarkus.mailer.Mailer")) {
      hosts.add(QUARKUS + "host");
    }
    Map<String, String> rules =
        Map.of(
            "smtps?[._]port|socketFactory[._]port",
            port,
            "ssl([._-]enabled?)?|use[-_]?ssl",
            "false",
            "socketFactory[._]class",
            "javax.net.SocketFactory",
            "ssl[._]trust",
            server.getHost());
    rules.forEach(
        (ending, value) ->
            own.matching("(?!.*(imap|pop3))(?=.*(mail|smtp)).*[._](" + ending + ")]?")
                .forEach(key -> ours.put(key, value)));
    own.matching(".*mail.*[._]protocol").stream()
        .filter(key -> own.get(key).orElse("").equalsIgnoreCase("smtps"))
        .forEach(key -> ours.put(key, "smtp"));
    for (String key : hosts) {
      ours.put(key, server.getHost());
      ours.put(portKey(key), port);
      String stem = key.replaceFirst(HOST, "");
      if (stem.equals(SPRING)) {
        ours.put(SPRING + "properties.mail.smtp.ssl.trust", server.getHost());
        own.get(SPRING + "ssl.bundle").ifPresent(any -> ours.put(SPRING + "ssl.bundle", ""));
      } else if (stem.startsWith(QUARKUS)) {
        ours.put(stem + "tls", "false");
        ours.put(stem + "tls-configuration-name", "ensuite-mail");
        ours.put("quarkus.tls.ensuite-mail.trust-all", "true");
        if (byField) {
          ours.put(stem + "mock", "false");
        }
      }
    }
    return ours;
  }
}
