package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.model.Entry;
import dev.ensuite.helpers.kafka.internal.model.Request;
import dev.ensuite.helpers.kafka.internal.model.Slot;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.kafka.internal.model.Wire;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import dev.ensuite.helpers.services.spi.Progress;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One broker in the other JVM, which is put in one state after another. Safe on any thread. */
public final class Broker {
  private static final long MAX_PAUSE_MILLIS = 20;

  private final BrokerJvm jvm;
  private final Socket socket;
  private final Wire wire;
  private final String advertisedHost =
      "k" + Machine.password().substring(0, BrokerJvm.HOST.length() - 1);
  private final int port;
  private final Lag lag = new Lag();
  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private final Map<TestScope, ClientGate> gates = new ConcurrentHashMap<>();

  /** The state, for as long as no client can have reached the broker since. Guarded by this. */
  private @Nullable State untouched;

  /** A container's port. Its clients are the tests' own, and poll when they please. */
  private volatile @Nullable ClientGate publicGate;

  Broker(BrokerJvm jvm, Map<String, String> settings) throws IOException {
    this.jvm = jvm;
    this.socket = jvm.connect();
    this.wire = new Wire(socket);
    try (Progress progress = new Progress("starting a Kafka broker")) {
      progress.at(() -> "the first of a run takes about five seconds");
      this.port = (Integer) ask(new Request.Start(advertisedHost, settings));
    }
  }

  private synchronized Object ask(Request request) {
    untouched = null;
    Object answer;
    try {
      wire.send(request);
      answer = wire.receive();
    } catch (IOException e) {
      Actions.after(e, socket::close); // a late answer must not be taken for the next
      throw new IllegalStateException(
          "The Kafka broker does not answer: " + e + ". Its last output:\n" + jvm.lastOutput(), e);
    }
    if (answer instanceof IllegalStateException failure) {
      throw new IllegalStateException(failure.getMessage(), failure);
    }
    return answer;
  }

  private ClientGate newGate() throws IOException {
    return new ClientGate(port, advertisedHost, frame -> (String) ask(new Request.Shrink(frame)));
  }

  public synchronized String address(TestScope t) throws IOException {
    untouched = null;
    ClientGate gate = gates.get(t);
    if (gate == null) {
      gate = newGate();
      gates.put(t, gate);
    }
    return BrokerJvm.HOST + ":" + gate.port();
  }

  ClientGate openToAll() throws IOException {
    ClientGate gate = newGate();
    publicGate = gate;
    return gate;
  }

  boolean hasPortFor(TestScope t) {
    return gates.containsKey(t);
  }

  public void send(String topic, Entry entry) {
    ask(new Request.Send(topic, entry));
  }

  public synchronized State current() {
    State state = untouched == null ? (State) ask(new Request.Read()) : untouched;
    untouched = gates.isEmpty() && publicGate == null ? state : null;
    return state;
  }

  public synchronized void restore(State target) {
    if (!target.equals(untouched)) {
      ask(new Request.Write(target));
    }
  }

  /** Returns the first state that is good, or the last one within the limit. */
  public State await(Predicate<State> good, Duration limit) {
    long start = System.nanoTime();
    State state = current();
    for (long pause = 1;
        !good.test(state) && System.nanoTime() - start < limit.toNanos();
        pause = Math.min(MAX_PAUSE_MILLIS, pause + 1)) {
      try {
        Thread.sleep(pause);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("Interrupted while waiting for Kafka", e);
      }
      state = current();
    }
    return state;
  }

  /**
   * Waits for the consumers and transactions of other scopes.
   *
   * @param ending whether {@code t}'s own are about to be cut off, and so are not waited for
   */
  void awaitConsumers(TestScope t, boolean ending, Duration limit) {
    ClientGate gate = ending ? gates.get(t) : null;
    if (gates.size() == (gate == null ? 0 : 1)) {
      return;
    }
    Predicate<String> own =
        id -> Stream.of(gate, publicGate).anyMatch(each -> each != null && each.knows(id));
    Uncommitted uncommitted = new Uncommitted(own);
    State last = await(uncommitted::isSettled, limit);
    List<String> behind = lag.in(last, own);
    lag.forget(last);
    if (uncommitted.isGivenUp()) {
      if (warned.add(behind.toString().replaceAll("lag of \\d+", ""))) {
        Messages.warn(
            t
                + " goes on although "
                + String.join("; ", behind)
                + ". "
                + Waits.COMMIT.ranOut("The consumer has polled again, and has not committed"));
      }
    } else if (!behind.isEmpty()) {
      throw new AssertionError(
          "The consumers had not caught up with "
              + t
              + " after "
              + limit.toMillis()
              + " ms: "
              + String.join("; ", Messages.first(behind, 10, "", phrase -> phrase))
              + ". A consumer that outlives a test must poll what the test has sent. One"
              + " that joins late needs auto.offset.reset=earliest, and a slow one"
              + " Kafka.catchUpTimeout(...).");
    }
  }

  /** Follows one wait, and gives up on the records that their consumers have left behind. */
  private final class Uncommitted {
    private final Predicate<String> own;
    private List<String> behind = List.of();
    private Patience.@Nullable Limit sinceTaken;
    private boolean givenUp;

    Uncommitted(Predicate<String> own) {
      this.own = own;
    }

    boolean isSettled(State state) {
      List<String> now = lag.in(state, own);
      if (!now.equals(behind) || !lag.in(state, own, Broker.this::isPast).isEmpty()) {
        sinceTaken = null;
      } else if (sinceTaken == null) {
        sinceTaken = Waits.COMMIT.start();
      }
      behind = now;
      givenUp = !now.isEmpty() && sinceTaken != null && sinceTaken.isOver();
      return now.isEmpty() || givenUp;
    }

    boolean isGivenUp() {
      return givenUp;
    }
  }

  /** A consumer fetches once ahead as it hands records out, and again only in a later poll. */
  private boolean isPast(String clientId, List<Slot> names, long offset) {
    List<ClientGate.Fetches> connections =
        gates.values().stream()
            .flatMap(gate -> gate.fetchesOf(clientId))
            .filter(each -> offsetIn(each.latest(), names) >= 0)
            .toList();
    return !connections.isEmpty()
        && connections.stream()
            .allMatch(
                each ->
                    offsetIn(each.latest(), names) > offset
                        && offsetIn(each.earlier(), names) > offset);
  }

  private long offsetIn(String fetch, List<Slot> names) {
    Map<?, ?> offsets = fetch.isEmpty() ? Map.of() : (Map<?, ?>) ask(new Request.Offsets(fetch));
    return names.stream()
        .map(offsets::get)
        .filter(Objects::nonNull)
        .map(Long.class::cast)
        .findAny()
        .orElse(-1L);
  }

  /**
   * A member that is merely cut off would hold up its group's next rebalance for most of a minute.
   */
  void disconnect(TestScope t) throws IOException {
    ClientGate gate = gates.get(t);
    if (gate == null) {
      return;
    }
    gate.close();
    try {
      if (gate.hasMembers()) {
        List<String> left =
            membersOf(gate, await(state -> evict(state, gate), Waits.EVICTION.duration()));
        if (!left.isEmpty()) {
          throw new IllegalStateException(
              t
                  + " has left a member or an open transaction in "
                  + left
                  + ", which would hold up later tests. "
                  + Waits.EVICTION.ranOut("It could not be removed"));
        }
      }
    } finally {
      gates.remove(t);
    }
  }

  /** Returns true if nothing of the gate's clients is left. */
  private boolean evict(State state, ClientGate gate) {
    List<String> groups = groupsOf(gate, state);
    List<String> transactions = state.transactions().stream().filter(gate::knows).toList();
    boolean gone = groups.isEmpty() && transactions.isEmpty();
    if (!gone) {
      ask(new Request.Evict(groups, transactions));
    }
    return gone;
  }

  private static List<String> groupsOf(ClientGate gate, State state) {
    return state.groups().entrySet().stream()
        .filter(group -> group.getValue().members().keySet().stream().anyMatch(gate::knows))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static List<String> membersOf(ClientGate gate, State state) {
    return Stream.concat(
            groupsOf(gate, state).stream(), state.transactions().stream().filter(gate::knows))
        .toList();
  }

  void stop() throws IOException {
    socket.close();
  }
}
