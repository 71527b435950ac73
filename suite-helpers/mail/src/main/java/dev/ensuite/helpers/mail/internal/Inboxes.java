package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Cells;
import java.util.List;
import java.util.Optional;

/** The copies of the mail. */
public final class Inboxes extends Cells<Inbox> {
  public Inboxes(Cell<Inbox> first) {
    super(first);
  }

  @Override
  public Optional<String> changes(Cell<Inbox> copy, Inbox since) {
    return copy.get().equals(since) ? Optional.empty() : Optional.of("the mail");
  }

  @Override
  public List<String> describe(Cell<Inbox> copy, Inbox since) {
    return copy.get().describe(since);
  }
}
