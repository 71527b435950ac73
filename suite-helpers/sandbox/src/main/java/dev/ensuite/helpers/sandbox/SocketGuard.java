package dev.ensuite.helpers.sandbox;

import java.io.IOException;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Stops a starting instance's driver before it connects to a server that is not the lane's. That
 * catches a client that connects as it is constructed, when nobody has been shown it yet. The JDK
 * asks its proxy selector before each blocking socket connects, so this is one, round the real one.
 */
final class SocketGuard extends ProxySelector {
  private static final Map<String, List<String>> DRIVERS =
      Map.of(
          "postgresql", List.of("org.postgresql."),
          "mysql", List.of("com.mysql.", "org.mariadb.jdbc."),
          "redis", List.of("redis.clients."));

  // These connect to a server that they have started, to see whether it is up.
  private static final Pattern SERVERS_OWNER =
      Pattern.compile(
          "(org\\.testcontainers\\.containers|io\\.zonky|dev\\.ensuite\\.helpers\\.(postgres|mariadb|redis))\\..*");

  private final Lane lane;
  private final Set<Integer> ports;
  private final @Nullable ProxySelector real = getDefault();
  private final AtomicReference<@Nullable String> stopped = new AtomicReference<>();
  private volatile boolean closed;

  SocketGuard(Lane lane, Set<Integer> ports) {
    this.lane = lane;
    this.ports = ports;
    setDefault(this);
  }

  @Override
  public List<java.net.Proxy> select(URI uri) {
    if (!closed
        && "socket".equals(uri.getScheme())
        && !ports.contains(uri.getPort())
        && !lane.inference.isOpen(uri.getPort())
        && Work.hereOrAtOrigin() == lane.ownWork()) {
      List<String> callers =
          StackWalker.getInstance()
              .walk(frames -> frames.map(StackWalker.StackFrame::getClassName).toList());
      for (SandboxService service : lane.services()) {
        List<String> drivers = DRIVERS.getOrDefault(service.kind(), List.of());
        if (callers.stream().anyMatch(caller -> drivers.stream().anyMatch(caller::startsWith))
            && callers.stream().noneMatch(SERVERS_OWNER.asMatchPredicate())) {
          stopped.set(service.kind());
          throw new IllegalStateException(
              "The sandbox has stopped a connection to the "
                  + service.kind()
                  + " server at "
                  + uri.getAuthority()
                  + ", which is not its own. Let the client take a whole URL from a property.");
        }
      }
    }
    return real == null ? List.of(java.net.Proxy.NO_PROXY) : real.select(uri);
  }

  @Override
  public void connectFailed(URI uri, SocketAddress address, IOException cause) {
    if (real != null) {
      real.connectFailed(uri, address, cause);
    }
  }

  /** The application may have swallowed the refusal, to try again later. */
  void check(String bean) {
    String kind = stopped.getAndSet(null);
    if (kind != null) {
      throw Rewiring.cannotMove(bean, kind);
    }
  }

  void close() {
    closed = true;
    if (getDefault() == this) {
      setDefault(real);
    }
  }
}
