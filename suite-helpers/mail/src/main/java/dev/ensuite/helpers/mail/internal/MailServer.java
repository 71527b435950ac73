package dev.ensuite.helpers.mail.internal;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.BundledServer;
import dev.ensuite.helpers.services.spi.Cell;

/** The one SMTP server of a run. */
public final class MailServer {
  private static final Key<Integer> PORT = Key.named("mail server");

  private MailServer() {}

  public static Cell<Inbox> newCell(TestScope t) {
    return new Cell<>(Inbox.EMPTY, t.lasting().servers().shared(PORT, MailServer::start));
  }

  private static int start(TestScope run) throws Exception {
    run.manage(new MailGuard());
    run.manage(new DefaultTrust());
    return BundledServer.start(run, "Mail", MailServer.class, "Smtp");
  }
}
