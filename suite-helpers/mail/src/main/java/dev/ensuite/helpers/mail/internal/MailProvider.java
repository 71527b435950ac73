package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.util.Optional;

/** Offers the helper to the sandbox. */
public final class MailProvider implements ServiceProvider {
  @Override
  public String kind() {
    return "smtp";
  }

  @Override
  public Class<? extends Addressable> helperType() {
    return Mail.class;
  }

  @Override
  public Optional<String> usedBy(AppProperties application) {
    return new MailProperties(application).server();
  }

  @Override
  public Optional<String> cannotRestore(DeclaredContainer container) {
    return Cell.ofContainer(container, Inbox.class).isPresent()
        ? Optional.empty()
        : ServiceProvider.super.cannotRestore(container);
  }
}
