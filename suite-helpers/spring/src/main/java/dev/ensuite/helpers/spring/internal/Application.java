package dev.ensuite.helpers.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Rewiring;
import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.spring.Sandboxed;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate;
import org.springframework.test.context.cache.DefaultContextCache;

/** One lane's application context. Safe on any thread. */
public final class Application implements AutoCloseable {
  /** The one that this thread is starting. */
  public static final ThreadLocal<@Nullable Application> STARTING = new ThreadLocal<>();

  /** The lane whose bean from {@code Sandboxed.route} this thread is in. */
  public static final ThreadLocal<@Nullable Lane> CALLED = new ThreadLocal<>();

  public final Lane lane;
  public final Rewiring rewiring;
  public final ContainerBeans containers = new ContainerBeans();
  public final Map<String, String> helpersProperties = new HashMap<>();
  private final MergedContextConfiguration configuration;

  // Spring's own cache would close a context that is in use, and stop every test during a start.
  private final CacheAwareContextLoaderDelegate contexts =
      new DefaultCacheAwareContextLoaderDelegate(new DefaultContextCache(Integer.MAX_VALUE));

  private final List<Runnable> onStart = new CopyOnWriteArrayList<>();
  private final Collection<Object> beans = new ConcurrentLinkedQueue<>();
  private final List<Object> mocks = new CopyOnWriteArrayList<>();
  private volatile @Nullable ApplicationContext context;

  private Application(Lane lane, Rewiring rewiring, MergedContextConfiguration configuration) {
    this.lane = lane;
    this.rewiring = rewiring;
    this.configuration = configuration;
  }

  public static Application start(Lane lane, MergedContextConfiguration configuration)
      throws Exception {
    try (Rewiring rewiring = new Rewiring(lane, true)) {
      Application application = new Application(lane, rewiring, configuration);
      STARTING.set(application);
      try {
        for (SandboxService service : lane.services()) {
          if (service.helper() instanceof Sandboxed own) {
            application.helpersProperties.putAll(
                own.properties(lane.scope().context(), lane.scope()));
          }
        }
        application.context = application.load(configuration);
        application.onStart.forEach(Runnable::run);
        return application;
      } catch (Exception | Error e) {
        Actions.after(e, application::close);
        throw e;
      } finally {
        STARTING.remove();
      }
    }
  }

  public static Application of(Lane lane) {
    return (Application) lane.instance();
  }

  /** Returns its context, or a parent of that in a hierarchy. */
  public ApplicationContext load(MergedContextConfiguration level) {
    return contexts.loadContext(level);
  }

  public ApplicationContext context() {
    return requireNonNull(context);
  }

  /** The beans of its start, as they were made and with no proxy round them. */
  public Collection<Object> beans() {
    return beans;
  }

  /** Registers work for the moment when the application is up, before its first test. */
  public void onStart(Runnable action) {
    onStart.add(action);
  }

  /** Its beans that are Mockito's. */
  public List<Object> mocks() {
    return mocks;
  }

  /** Returns 0 if it has no server, or is still starting. */
  public int port() {
    return context == null
        ? 0
        : context().getEnvironment().getProperty("local.server.port", Integer.class, 0);
  }

  /** Returns the port through which requests are the work's. */
  public int portOf(Work work) {
    if (port() == 0) {
      throw new IllegalStateException(
          "The application has no server. Give @SpringBootTest webEnvironment = RANDOM_PORT.");
    }
    String bound = context().getEnvironment().getProperty("server.address");
    InetSocketAddress server = bound == null ? null : new InetSocketAddress(bound, port());
    return work.port(
        server == null || server.getAddress().isAnyLocalAddress()
            ? new InetSocketAddress(InetAddress.getLoopbackAddress(), port())
            : server);
  }

  public String scheme() {
    Environment settings = context().getEnvironment();
    boolean configured =
        Stream.of("key-store", "certificate", "bundle")
            .anyMatch(key -> settings.containsProperty("server.ssl." + key));
    return settings.getProperty("server.ssl.enabled", Boolean.class, configured) ? "https" : "http";
  }

  @Override
  public void close() {
    containers.letGo();
    for (MergedContextConfiguration level = configuration;
        level != null;
        level = level.getParent()) {
      contexts.closeContext(level, DirtiesContext.HierarchyMode.CURRENT_LEVEL);
    }
  }
}
