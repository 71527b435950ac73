package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Key;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.Placement;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives a lane a service for each server that its application turns out to use. */
final class Inference {
  private static final Key<Map<String, String>> STARTED = Key.named("containers of JDBC URLs");
  private static final Key<Map<String, EmbeddedH2>> H2 = Key.named("H2 databases");
  private static final Map<String, Set<Integer>> PORTS =
      Map.of("redis", Set.of(6379), "kafka", Set.of(9092, 9093));

  private final Lane lane;
  private final boolean keepsEmbedded;

  /** By {@link ServerUrl#identity}. A server that is left alone has no service. */
  private final Map<String, Optional<SandboxService>> known = new ConcurrentHashMap<>();

  private final Map<String, Integer> madeOfKind = new HashMap<>();

  /** The image of each container that it has decided on, by the container's id. */
  private final Map<String, String> seen = new HashMap<>();

  private final Set<Integer> openPorts = ConcurrentHashMap.newKeySet();
  private volatile boolean movedEmbedded;
  private volatile @Nullable String leftAlone;

  /** {@code keepsEmbedded} is for an application that has failed to start on anything else. */
  Inference(Lane lane, boolean keepsEmbedded) {
    this.lane = lane;
    this.keepsEmbedded = keepsEmbedded;
  }

  static List<ServiceProvider> providers() {
    return ServiceLoader.load(ServiceProvider.class).stream()
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  static boolean isSql(ServiceProvider provider) {
    return Addressable.Sql.class.isAssignableFrom(provider.helperType());
  }

  boolean isOnContainers() {
    return !openPorts.isEmpty();
  }

  boolean hasMovedEmbedded() {
    return movedEmbedded;
  }

  /** Returns why the lane's servers are no longer as the application's start left them. */
  synchronized Optional<String> staleServer() {
    List<String> running = Declarations.running().stream().map(DeclaredContainer::id).toList();
    return Optional.ofNullable(leftAlone)
        .map(server -> server + " is not restored")
        .or(
            () ->
                seen.entrySet().stream()
                    .filter(container -> !running.contains(container.getKey()))
                    .map(container -> "the container " + container.getValue() + " has stopped")
                    .findAny());
  }

  /** Whether the application may connect to this port, though no service has it. */
  boolean isOpen(int port) {
    return openPorts.contains(port);
  }

  /** Returns null for a URL that it has not met. */
  @SuppressWarnings("NullableOptional") // not met, left alone, or served
  @Nullable Optional<SandboxService> serviceFor(String url) {
    return known.get(ServerUrl.of(url).identity());
  }

  /**
   * Decides on a server, unless a field of its kind stands in for it.
   *
   * @param inUse whether a client exists already, so that an embedded database may have content
   */
  synchronized void adopt(String text, String user, String password, boolean inUse)
      throws Exception {
    ServerUrl url = ServerUrl.of(text);
    if (known.containsKey(url.identity())
        || lane.application.services().stream()
            .anyMatch(
                field ->
                    field.kind().equals(url.kind())
                        || (url.isEmbedded() && field.helper() instanceof Addressable.Sql))) {
      return;
    }
    known.put(
        url.identity(), url.isEmbedded() ? embedded(url, user, password, inUse) : server(url));
  }

  private Optional<SandboxService> embedded(
      ServerUrl url, String user, String password, boolean inUse) {
    List<ServiceProvider> fitting =
        providers().stream()
            .filter(Inference::isSql)
            .filter(provider -> provider.kind().equals(kindImitatedBy(url).orElse(provider.kind())))
            .toList();
    if (fitting.size() == 1
        && !keepsEmbedded
        && !inUse
        && !url.text().matches("(?is).*;\\s*INIT=.*")) {
      movedEmbedded = true;
      return Optional.of(own(fitting.get(0), url));
    }
    if (!url.kind().equals("h2") || url.database().matches("(tcp|ssl):.*")) {
      return leave(url.toString(), "no one helper on the class path can take its place");
    }
    EmbeddedH2 helper =
        lane.scope()
            .shared(H2, run -> new ConcurrentHashMap<>())
            .computeIfAbsent(url.identity(), any -> new EmbeddedH2());
    say("each test has its own copy of " + url + ".");
    return Optional.of(
        lane.add(
            new SandboxService(helper, "", ""), ctx -> helper.placed(ctx, url, user, password)));
  }

  private static Optional<String> kindImitatedBy(ServerUrl url) {
    return Pattern.compile("(?i);\\s*MODE=(postgresql|mysql|mariadb)")
        .matcher(url.text())
        .results()
        .map(mode -> mode.group(1).toLowerCase(Locale.ROOT).replace("mariadb", "mysql"))
        .findAny();
  }

  private Optional<SandboxService> server(ServerUrl declared) throws Exception {
    if (declared.startsContainer() && declared.text().startsWith("r2dbc")) {
      return leave(declared.toString(), "its container is started by the R2DBC driver");
    }
    ServerUrl url = declared.startsContainer() ? started(declared) : declared;
    Optional<DeclaredContainer> container = containerAt(url);
    container.ifPresent(found -> seen.put(found.id(), found.image()));
    ServiceProvider provider =
        providers().stream()
            .filter(each -> each.kind().equals(url.kind()))
            .findFirst()
            .orElse(null);
    Optional<String> obstacle =
        provider == null
            ? Optional.of("no helper for " + url.kind() + " is on the class path")
            : container.flatMap(provider::cannotRestore);
    if (obstacle.isPresent() || container.isPresent()) {
      openPorts.add(url.port());
    }
    if (provider == null || obstacle.isPresent()) {
      return leave(container.map(Object::toString).orElse(url.toString()), obstacle.orElseThrow());
    }
    if (container.isEmpty()) {
      return Optional.of(own(provider, url));
    }
    SandboxService service = placed(provider, container.get(), url);
    known.put(url.identity(), Optional.of(service));
    return Optional.of(service);
  }

  /** Testcontainers stops such a container with its last connection, so one is kept for the run. */
  private ServerUrl started(ServerUrl url) throws SQLException {
    Map<String, String> started = lane.scope().shared(STARTED, run -> new ConcurrentHashMap<>());
    if (!started.containsKey(url.text())) {
      Key<Connection> held = Key.named("connection to " + url);
      Connection connection =
          lane.scope()
              .shared(
                  held,
                  run ->
                      run.manage(
                          DriverManager.getConnection(
                              url.text().replaceFirst("^jdbc.*?:tc:", "jdbc:tc:"))));
      started.put(url.text(), connection.getMetaData().getURL());
    }
    return ServerUrl.of(requireNonNull(started.get(url.text())));
  }

  /** A client of Redis or Kafka may have its address from any property, so the only one will do. */
  private static Optional<DeclaredContainer> containerAt(ServerUrl url) {
    List<DeclaredContainer> running = Declarations.running();
    List<DeclaredContainer> ofKind =
        running.stream()
            .filter(
                each ->
                    !Collections.disjoint(
                        each.ports().keySet(), PORTS.getOrDefault(url.kind(), Set.of())))
            .toList();
    return running.stream()
        .filter(each -> each.ports().containsValue(url.port()))
        .filter(each -> url.host().equals("localhost") || url.host().equals(each.host()))
        .findAny()
        .or(() -> ofKind.size() == 1 ? Optional.of(ofKind.get(0)) : Optional.empty());
  }

  private SandboxService own(ServiceProvider provider, ServerUrl url) {
    say(provider.helperType().getSimpleName() + " is in place of " + url + ".");
    SandboxService service = next(provider);
    HeadStart.await(lane.scope(), provider.kind());
    lane.add(service);
    standsFor(service, url);
    return service;
  }

  void standsFor(SandboxService service, ServerUrl url) {
    if (service.helper() instanceof Addressable.Sql sql
        && service.kind().equals(url.kind())
        && !url.isEmbedded()) {
      sql.standsFor(lane.scope(), url.database());
    }
  }

  private SandboxService placed(
      ServiceProvider provider, DeclaredContainer container, ServerUrl url) {
    if (!provider.sharesContainers()) {
      lane.needsAlone(container + " " + container.id());
      lane.takeTurns();
    }
    SandboxService service = next(provider);
    Placement placement = new Placement(container, url.isSql() ? url.database() : "");
    say(
        container
            + (provider.sharesContainers()
                ? " holds a copy of its database for each test."
                : " is restored after each test."));
    lane.add(service, ctx -> placement.in(ctx, service.helper()));
    if (service.helper() instanceof Addressable.Sql) {
      Detours.open(lane, url, service);
    }
    return service;
  }

  /** The first of a kind has the helper that a plain field has. */
  private SandboxService next(ServiceProvider provider) {
    int number = madeOfKind.merge(provider.kind(), 1, Integer::sum);
    return new SandboxService(ServiceFields.plain(provider.helperType(), number), "", "");
  }

  /** Follows the start, and accounts for the containers that no service has. */
  synchronized void afterStart(IntPredicate isUsed) {
    if (lane.application.infersServices()
        && lane.application.services().stream().allMatch(field -> !field.peer().isEmpty())) {
      Declarations.running().stream()
          .filter(container -> !seen.containsKey(container.id()))
          .filter(container -> container.ports().values().stream().anyMatch(isUsed::test))
          .forEach(
              container ->
                  leave(
                      seen.containsValue(container.image())
                          ? "a further container " + container.image()
                          : container.toString(),
                      "no service of the sandbox is on it"));
    }
  }

  /** Two instances would meet there, so the application gets one lane. */
  Optional<SandboxService> leave(String server, String reason) {
    say(
        server
            + " is left as it is, since "
            + reason
            + ". Tests take turns on it, and see what earlier ones wrote.");
    leftAlone = server;
    lane.staysAlone();
    if (lane.application instanceof HostedServices) {
      lane.needsAlone(server); // there each class may be an application of its own
    }
    return Optional.empty();
  }

  private void say(String sentence) {
    Announcements.say(lane.scope(), sentence);
  }
}
