package dev.ensuite.helpers.http.internal.stubs;

import dev.ensuite.HelperScope;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Answerer;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Text;
import dev.ensuite.helpers.services.spi.Messages;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One scope's view of a fake peer: its own stubs over those of the scopes above it. All the layers
 * of one running helper share a lock, and no user code runs under it.
 *
 * @param <S> the server that it is a view of
 */
public final class Layer<S> {
  private static final int REQUESTS_SHOWN = 10;
  private static final int WARNINGS = 3;

  public final TestScope scope;
  public final @Nullable Layer<S> parent;
  public final S server;
  public final Contract contract;
  public final Object lock;
  public final Traffic traffic = new Traffic();
  private final AtomicInteger warnings = new AtomicInteger();

  /** What its server answers from once it has ended. Null if the server ends with it. */
  public volatile @Nullable Layer<S> covers;

  // Guarded by lock.
  public final Stubs stubs = new Stubs();

  public Layer(TestScope scope, @Nullable Layer<S> parent, S server, Contract contract) {
    this.contract = contract;
    this.scope = scope;
    this.parent = parent;
    this.server = server;
    this.lock = parent == null ? new Object() : parent.lock;
  }

  /** This scope's stubs, then its parent's, and so on. */
  private List<Stubs> visible() {
    List<Stubs> all = new ArrayList<>();
    for (Layer<S> at = this; at != null; at = at.stubs.hidesOuter ? null : at.parent) {
      all.add(at.stubs);
    }
    return all;
  }

  /** Returns the position in a sequence of replies, and moves on. */
  public int advance(Object sequence) {
    synchronized (lock) {
      int position =
          visible().stream()
              .map(each -> each.positions.get(sequence))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(0);
      stubs.positions.put(sequence, position + 1);
      return position;
    }
  }

  public void record(Request request) {
    synchronized (lock) {
      stubs.requests.add(request);
      stubs.untaken.add(request);
      lock.notifyAll();
    }
  }

  /** Returns the reply, if finding it takes no code of the user's. */
  public Optional<Answer> fixedReplyTo(Request request) {
    synchronized (lock) {
      List<Stubs> visible = visible();
      return visible.stream().anyMatch(each -> !each.queue.isEmpty())
          ? Optional.empty()
          : visible.stream()
              .flatMap(each -> each.routes.stream())
              .filter(route -> !route.fixed() || route.mismatches(request).isEmpty())
              .findFirst()
              .filter(Stub::fixed)
              .map(route -> (Answer) route.responder());
    }
  }

  /** The oldest queued reply if it fits, else the newest route that does, else the fallback. */
  public Answerer responderFor(Request request) {
    while (true) {
      List<Stub> candidates = new ArrayList<>();
      Optional<Stubs> queuing;
      Optional<Answerer> fallback;
      synchronized (lock) {
        List<Stubs> visible = visible();
        queuing =
            visible.stream().filter(each -> !each.queue.isEmpty()).reduce((inner, outer) -> outer);
        queuing.ifPresent(each -> candidates.add(each.queue.getFirst()));
        visible.forEach(each -> candidates.addAll(each.routes));
        fallback = visible.stream().flatMap(each -> Stream.ofNullable(each.fallback)).findFirst();
      }
      int found =
          IntStream.range(0, candidates.size())
              .filter(i -> candidates.get(i).mismatches(request).isEmpty())
              .findFirst()
              .orElse(-1);
      if (found < 0) {
        return fallback.orElseThrow(() -> Stub.unexpected(request, candidates));
      }
      synchronized (lock) {
        // If another request has taken the queued reply meanwhile, look again.
        if (found > 0 || queuing.isEmpty() || queuing.get().queue.remove(candidates.get(0))) {
          return candidates.get(found).responder();
        }
      }
    }
  }

  /** Fails the scope, unless it is an application's, which may call a peer between tests. */
  public void cannotAnswer(Throwable cause) {
    if (!(scope instanceof HelperScope)) {
      scope.error(cause);
    } else if (warnings.incrementAndGet() <= WARNINGS) {
      Messages.warn(
          "the application called a peer outside any test's work, and got 501. On a shared context,"
              + " only clients from the framework's builders are traced to their test. "
              + cause.getMessage());
    }
  }

  /** Logs the latest requests. */
  public void explain(Optional<URI> address) {
    List<Request> requests;
    synchronized (lock) {
      requests = List.copyOf(stubs.requests);
    }
    if (scope.config("ensuite.pause").orElse("").strip().equalsIgnoreCase("failed")) {
      address.ifPresent(url -> scope.log("To reach the peer: curl %s", url));
    }
    int leftOut = Math.max(0, requests.size() - REQUESTS_SHOWN);
    StringBuilder lines =
        new StringBuilder(leftOut == 0 ? "" : " " + leftOut + " earlier ones, then");
    for (Request request : requests.subList(leftOut, requests.size())) {
      lines
          .append(System.lineSeparator())
          .append("  ")
          .append(Text.cut(request.toString()))
          .append(excerpt(request));
    }
    if (!requests.isEmpty()) {
      scope.log("Requests to the peer at %s:%s", requests.get(0).uri().getAuthority(), lines);
    }
  }

  private static String excerpt(Request request) {
    try {
      return request.message().body().length == 0
          ? ""
          : " " + Text.quoted(request.message().text()).replaceAll("\\p{Cc}", "?");
    } catch (AssertionError | IllegalArgumentException unreadable) {
      return " with " + request.message().body().length + " bytes";
    }
  }

  /** Fails the scope for each of its queued replies that is left. */
  public void end() throws InterruptedException {
    traffic.end();
    List<Stub> unused;
    synchronized (lock) {
      if (scope.isStep() && parent != null) {
        stubs.handTo(parent.stubs);
      }
      unused = List.copyOf(stubs.queue);
      stubs.queue.clear();
    }
    // After a skip, the requests were never going to come.
    for (Stub stub : scope.skipped() ? List.<Stub>of() : unused) {
      AssertionError error =
          new AssertionError(
              "No request came for " + stub.label() + ", made at " + stub.stack()[0] + ".");
      error.setStackTrace(stub.stack());
      scope.error(error);
    }
  }
}
