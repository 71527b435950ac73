package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.services.spi.ImageServer;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.util.stream.Stream;

/** Serves the SMTP port of MailHog, Mailpit and GreenMail. */
public final class MailImages implements ImageServer {
  private static final String ADVICE =
      "Ensuite serves this container's SMTP port, and has no web API. To read the letters, declare"
          + " a field of dev.ensuite.helpers.mail.Mail in a sandboxed test, and call"
          + " mail.await(t, 1). To run the real image on Docker, set ensuite.containers=keep.\n";

  @Override
  public boolean serves(String repository) {
    return repository.matches("mailhog/mailhog|axllent/mailpit|greenmail/standalone");
  }

  @Override
  public void serve(ServedContainer container) throws IOException {
    boolean isGreenMail = container.repository().startsWith("greenmail");
    // Every login is taken, and the letters are in memory.
    container.takeVariables("MP_SMTP_AUTH_");
    Stream.of("TZ", "MP_MAX_MESSAGES", "MH_STORAGE", "GREENMAIL_OPTS", "GREENMAIL_ADDITIONAL_OPTS")
        .forEach(container::takeVariable);
    MailServer.newCell(container.scope()).serve(container, isGreenMail ? 3025 : 1025);
    container.explain(isGreenMail ? 8080 : 8025, ADVICE);
    container.log(
        switch (container.repository()) {
          case "mailhog/mailhog" -> "Serving under http://0.0.0.0:8025/";
          case "axllent/mailpit" -> "[http] accessible via http://localhost:8025/";
          default -> "Starting GreenMail standalone";
        });
  }
}
