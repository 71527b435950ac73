package dev.ensuite.helpers.sandbox;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import java.io.IOException;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Leads a test that connects to a declared container by itself, as with {@code getJdbcUrl()}, to
 * its own copy of the database there. The JDK asks its proxy selector before a blocking socket
 * connects, and this one answers with a {@link Detour}.
 */
final class Detours extends ProxySelector {
  private record Way(Lane lane, ServerUrl declared, SandboxService service) {}

  private static final List<Way> WAYS = new CopyOnWriteArrayList<>();

  // A helper reaches the server itself.
  private static final Pattern OWN_CALL =
      Pattern.compile("dev\\.ensuite\\.helpers\\.(postgres|mariadb)\\..*");

  private static boolean installed;

  private final @Nullable ProxySelector real = getDefault();

  private Detours() {}

  static synchronized void open(Lane lane, ServerUrl declared, SandboxService service) {
    Way way = new Way(lane, declared, service);
    WAYS.add(way);
    lane.scope().cleanup(() -> WAYS.remove(way));
    if (!installed) {
      setDefault(new Detours());
      installed = true;
    }
  }

  static boolean leadTo(SandboxApplication application) {
    return WAYS.stream().anyMatch(way -> way.lane.isInstanceOf(application));
  }

  @Override
  public List<java.net.Proxy> select(URI uri) {
    Work work = "socket".equals(uri.getScheme()) ? Work.hereOrAtOrigin() : null;
    List<Way> ways =
        WAYS.stream()
            .filter(
                way ->
                    work != null && way.lane == work.lane() && way.declared.port() == uri.getPort())
            .toList();
    if (work == null || ways.isEmpty() || isOwnCall()) {
      return real == null ? List.of(java.net.Proxy.NO_PROXY) : real.select(uri);
    }
    return Actions.unchecked(
        "Cannot lead the connection to the test's database",
        () -> {
          Map<String, String> copies = new HashMap<>();
          ServerUrl to = ways.get(0).declared;
          for (Way way : ways) {
            TestScope scope = work.isInPlace() ? work.lane().scope() : work.scope();
            URI copy = ((Addressable) way.service.helper()).serviceAddress(scope).uri();
            if (copies.isEmpty() && to.kind().equals("mysql")) {
              // Its copy may be a server of its own.
              to =
                  new ServerUrl(
                      to.text(), to.kind(), copy.getHost(), copy.getPort(), to.database());
            }
            copies.put(way.declared.database(), copy.getPath().substring(1));
          }
          return List.of(Detour.open(to, copies));
        });
  }

  private static boolean isOwnCall() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .anyMatch(OWN_CALL.asMatchPredicate()));
  }

  @Override
  public void connectFailed(URI uri, SocketAddress address, IOException cause) {
    if (real != null) {
      real.connectFailed(uri, address, cause);
    }
  }
}
