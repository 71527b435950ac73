package dev.ensuite.internal.report;

import dev.ensuite.HookTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.ListIterator;
import java.util.concurrent.CopyOnWriteArrayList;

/** The servers, migrations and applications that a run has started. Safe on any thread. */
public final class Starts {
  /** {@code reason} may be empty. */
  public record Start(String kind, String name, String reason, Instant from, Instant to) {}

  private final List<Start> all = new CopyOnWriteArrayList<>();

  public void add(Start start) {
    all.add(start);
  }

  Instant earliest(Instant atLatest) {
    return all.stream().map(Start::from).reduce(atLatest, (a, b) -> a.isBefore(b) ? a : b);
  }

  List<Start> takeAll() {
    List<Start> taken = List.copyOf(all);
    all.removeAll(taken);
    return taken;
  }

  /** Returns a hook's time without that of the starts which ended during it. */
  Duration ownTimeOf(HookTime call) {
    Instant until = call.start().plus(call.duration());
    Duration own = call.duration();
    for (ListIterator<Start> back = all.listIterator(all.size()); back.hasPrevious(); ) {
      Start start = back.previous();
      Instant to = start.to.isAfter(until) ? until : start.to;
      Instant from = start.from.isBefore(call.start()) ? call.start() : start.from;
      if (from.isBefore(to) && !start.to.isAfter(call.start().plus(call.duration()))) {
        own = own.minus(Duration.between(from, to));
        until = from;
      }
    }
    return own;
  }
}
