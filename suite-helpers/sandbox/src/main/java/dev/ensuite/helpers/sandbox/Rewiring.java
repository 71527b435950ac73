package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Points a starting instance's clients at its lane's services. It goes by what a value or an object
 * is, and not by its name, and it refuses a client that it cannot move. A framework's module passes
 * it the application's properties and each of its objects, and closes it when the start is over.
 */
public final class Rewiring implements AutoCloseable {
  private static final Pattern LOGIN =
      Pattern.compile(
          "(?i)(.*?[._])(user(?:[-_]?name)?|password|driver(?:[-_]?class(?:[-_]?name)?)?)");
  private static final List<String> URL_KEYS =
      List.of("url", "jdbc-url", "jdbcUrl", "URL", "JDBC_URL", "JDBCURL");
  private static final Pattern BROKERS =
      Pattern.compile("(?i).*(bootstrap[-_.]?servers|kafka.*[._]brokers)]?(\\[\\d+]|_\\d+_?)?");
  private static final Pattern PROTOCOL = Pattern.compile("(?i).*kafka.*security[-_.]?protocol]?");
  private static final String KAFKA_SERVERS = "bootstrap.servers";

  private final Lane lane;
  private final Map<SandboxService, ServiceAddress> addresses =
      Collections.synchronizedMap(new LinkedHashMap<>());
  private final Set<Integer> ports = ConcurrentHashMap.newKeySet();
  private final Databases databases;
  private final DataSources dataSources;
  private final SocketGuard guard;

  /** From now until {@link #close}, a driver that would connect to another server is stopped. */
  public Rewiring(Lane lane) throws Exception {
    this(lane, false);
  }

  /** With {@code later}, the services have no addresses until {@link #configuredWith} is called. */
  public Rewiring(Lane lane, boolean later) throws Exception {
    this.lane = lane;
    this.databases = new Databases(lane.inference);
    this.dataSources = new DataSources(lane, databases, this);
    if (!later) {
      addServices();
    }
    this.guard = new SocketGuard(lane, ports);
  }

  /**
   * Takes the URL of the application's main database, or an empty text, so that its stand-in can
   * have that name.
   */
  public void configuredWith(String url) {
    lane.services().stream()
        .filter(service -> service.kind().equals(ServerUrl.of(url).kind()))
        .findFirst()
        .ifPresent(service -> lane.inference.standsFor(service, ServerUrl.of(url)));
    Actions.unchecked(
        "Cannot give the application its services",
        () -> {
          addServices();
          return url;
        });
  }

  private void addServices() throws Exception {
    for (SandboxService service : lane.services()) {
      if (service.helper() instanceof Addressable server && !addresses.containsKey(service)) {
        ServiceAddress address = server.serviceAddress(lane.scope());
        addresses.put(service, address);
        ports.add(address.uri().getPort());
        LaneProperties.give(lane, address.systemProperties());
        if (server instanceof Addressable.Sql sql) {
          databases.add(service, address, sql.jdbcUrl(lane.scope()));
        } else if (!service.kind().matches("redis|http")) {
          lane.takeTurns(); // the application has one address for it, whoever is asking
        }
      }
    }
    ports.addAll(databases.ports());
  }

  /**
   * Says that the application uses a server. If it {@linkplain SandboxApplication#infersServices
   * infers its services}, it then has one for that, or the run says why not.
   *
   * @param url a JDBC, R2DBC or Redis URL, or {@code kafka://host:port}
   * @param user with {@code password}, the login of an embedded database; either may be empty
   */
  public void uses(String url, String user, String password) {
    uses(url, user, password, false);
  }

  /**
   * Lets each {@link ServiceProvider} say whether the application uses its kind of server. It then
   * has one even if it infers no other service, since its clients might leave the machine.
   */
  public void usesByProperties(AppProperties own) {
    for (ServiceProvider provider : Inference.providers()) {
      provider.usedBy(own).ifPresent(url -> adopt(url, "", "", false));
    }
  }

  void uses(String url, String user, String password, boolean inUse) {
    if (lane.application.infersServices()) {
      adopt(url, user, password, inUse);
    }
  }

  private void adopt(String url, String user, String password, boolean inUse) {
    if (!databases.isOurs(url)) {
      Actions.unchecked(
          "Cannot give the application its own " + ServerUrl.of(url),
          () -> {
            lane.inference.adopt(url, user, password, inUse);
            addServices();
            return url;
          });
    }
  }

  /**
   * Says that the application uses a server that no service can stand in for, as in "the embedded
   * Kafka broker". It then has one lane.
   */
  public void leave(String server, String reason) {
    lane.inference.leave(server, reason);
  }

  /**
   * Says that the start is over, and which values the application has been given. A declared
   * container whose port is among them is reported, unless a service has it.
   */
  public void started(Supplier<String> values) {
    List<String> text = new ArrayList<>();
    lane.inference.afterStart(
        port -> {
          if (text.isEmpty()) {
            text.add(values.get());
          }
          return Pattern.compile("(?<!\\d)" + port + "(?!\\d)").matcher(text.get(0)).find();
        });
  }

  /** Returns whether the value is a JDBC or R2DBC URL. */
  public static boolean isDatabaseUrl(String value) {
    return Databases.isUrl(value);
  }

  /** Returns a service's address, which lasts as long as the lane. */
  public ServiceAddress address(SandboxService service) {
    return requireNonNull(addresses.get(service));
  }

  /**
   * Returns the service of a kind for a bean or a property: the one that it names, or the first.
   */
  public Optional<SandboxService> service(String kind, String user) {
    List<SandboxService> all = ofKind(kind);
    return SandboxService.pick(all, user).or(() -> all.stream().findFirst());
  }

  private List<SandboxService> ofKind(String kind) {
    return lane.services().stream()
        .filter(service -> service.kind().equals(kind) && addresses.containsKey(service))
        .toList();
  }

  /**
   * Returns what stands in for a database, by the keys {@code kind}, {@code url}, {@code r2dbc},
   * {@code name}, {@code user}, {@code password} and {@code driver}. It is empty if the URL is for
   * a kind of database that is no service here.
   *
   * @param configured its JDBC or R2DBC URL, if that is known
   * @param user the name of the bean or property that has it
   */
  public Map<String, String> database(@Nullable String configured, String user) {
    return databases
        .forProperty(configured, user)
        .map(database -> database.describe(configured))
        .orElse(Map.of());
  }

  /**
   * Returns what a property must be, or null if it can stay.
   *
   * @param read gives a property's own value, or null if it has none or that cannot be read
   */
  public @Nullable String property(String key, UnaryOperator<@Nullable String> read) {
    Optional<SandboxService> broker = service("kafka", key);
    if (broker.isPresent() && BROKERS.matcher(key).matches()) {
      return address(broker.get()).uri().getAuthority();
    }
    if (broker.isPresent() && PROTOCOL.matcher(key).matches()) {
      return "PLAINTEXT";
    }
    Matcher login = LOGIN.matcher(key);
    for (String urlKey : login.matches() ? URL_KEYS : List.<String>of()) {
      String url = read.apply(login.group(1) + urlKey);
      Map<String, String> ours =
          url != null && Databases.isUrl(url) ? database(url, key) : Map.of();
      if (!ours.isEmpty()) {
        return ours.get(
            login.group(2).toLowerCase(Locale.ROOT).replaceFirst("(user|driver).*", "$1"));
      }
    }
    String value = read.apply(key);
    return value == null ? null : inPlaceOf(value, key);
  }

  /**
   * Returns the properties that the services give an application, whether it has them or not: each
   * peer's URL, and those of {@link ServiceAddress#property} and {@link Addressable#properties}.
   */
  public Map<String, String> givenProperties(AppProperties own) {
    Map<String, String> all = new HashMap<>();
    for (SandboxService service : lane.services()) {
      ServiceAddress address = addresses.get(service);
      if (address != null && service.helper() instanceof Addressable server) {
        all.putAll(address.properties());
        all.putAll(
            server.properties(lane.scope(), own, lane.application.services().contains(service)));
      }
      if (!service.peer().isEmpty()) {
        String url = own.get(service.peer()).orElse("");
        all.put(
            service.peer(),
            address + (url.contains("://") ? url.replaceFirst("^.*?://[^/]*", "") : ""));
      }
    }
    return all;
  }

  private @Nullable String inPlaceOf(String value, String key) {
    if (Databases.isUrl(value)) {
      return database(value, key).get(value.startsWith("r2dbc:") ? "r2dbc" : "url");
    }
    if (value.matches("rediss?(-sentinel)?://.*")) {
      String number = value.replaceFirst("^.*://[^/]*(/\\d+)?.*", "$1");
      return service("redis", key).map(redis -> withLogin(address(redis)) + number).orElse(null);
    }
    if (value.matches("org\\.(h2|hsqldb|testcontainers)\\..*Driver")) {
      return database(null, key).get("driver");
    }
    return value.endsWith("Dialect") || key.endsWith(".jpa.database")
        ? dialectFor(value, key)
        : null;
  }

  private @Nullable String dialectFor(String value, String key) {
    Map<String, String> ours = database(null, key);
    String mysql = ours.getOrDefault("dialect", "");
    boolean standsIn = mysql.startsWith("dev.ensuite.");
    if (value.matches("org\\.hibernate\\.dialect\\.MySQL\\w*Dialect|(?i:mysql)")) {
      return !standsIn ? null : value.endsWith("Dialect") ? mysql : "DEFAULT";
    } else if (!value.matches(".*\\.(H2|HSQL)Dialect")) {
      return null;
    }
    return switch (ours.getOrDefault("kind", "")) {
      case "postgresql" -> "org.hibernate.dialect.PostgreSQLDialect";
      case "mysql" -> "org.hibernate.dialect." + (standsIn ? "MariaDB" : "MySQL") + "Dialect";
      default -> null;
    };
  }

  private static String withLogin(ServiceAddress at) {
    return at.uri().getScheme() + "://" + Databases.userInfo(at) + at.uri().getAuthority();
  }

  /**
   * Points a data source at its database, with all those inside it, and returns what is to take its
   * place.
   *
   * @param standIn returns an object like a pool, which gets its connections from the callable
   * @throws IllegalStateException if it has connected elsewhere already
   */
  public DataSource dataSource(
      DataSource source,
      String name,
      BiFunction<DataSource, Callable<Connection>, DataSource> standIn) {
    return dataSources.route(source, name, standIn);
  }

  /**
   * Comes before the application runs its own migrations on a data source. See {@link
   * Addressable.Sql#copyIfMigrated}.
   */
  public Optional<Action> copyIfMigrated(DataSource source, Object migrations) throws Exception {
    Databases.Database database = dataSources.databaseOf(source).orElse(null);
    return database == null
        ? Optional.of(() -> {})
        : database.helper().copyIfMigrated(lane.scope(), migrations);
  }

  /**
   * Points each configuration of a Kafka client inside an object at the broker.
   *
   * @param packages the prefixes of the classes whose fields are searched
   * @throws IllegalStateException if one cannot be changed
   */
  @SuppressWarnings("unchecked") // such a map has text for keys, and takes any value
  public void kafka(Object holder, String name, String... packages) {
    Set<String> ours = new HashSet<>();
    ofKind("kafka").forEach(broker -> ours.add(address(broker).uri().getAuthority()));
    for (Object found : ours.isEmpty() ? List.of() : ObjectGraph.of(holder, List.of(packages))) {
      if (found instanceof Map<?, ?> map && ObjectGraph.keys(map).contains(KAFKA_SERVERS)) {
        String now = String.valueOf(map.get(KAFKA_SERVERS)).replaceAll("[\\[\\]]", "");
        String broker = address(service("kafka", name).orElseThrow()).uri().getAuthority();
        try {
          if (!ours.contains(now)) {
            ((Map<String, Object>) map).put(KAFKA_SERVERS, broker);
          }
          ((Map<String, Object>) map).replace("security.protocol", "PLAINTEXT");
        } catch (UnsupportedOperationException unchangeable) {
          if (!ours.contains(now)) {
            throw cannotMove(name, "Kafka");
          }
        }
      }
    }
  }

  /**
   * Looks at an object that the application has made. A client that stays as it is must have its
   * service's address, and makes tests take turns.
   *
   * @throws IllegalStateException if it is a client of another server, or if one was stopped since
   *     the last call
   */
  public void check(Object client, String name) {
    guard.check(name);
    String kind = Clients.kindOf(client);
    if (kind != null && !ofKind(kind).isEmpty()) {
      requireAddress(ObjectGraph.of(client, List.of("")), kind, name);
      lane.takeTurns();
    }
  }

  /**
   * Looks at what an object is about to be made from, if it is a client that connects at once.
   *
   * @param inputs gives all that its maker is handed, or nothing if that could be anything
   * @throws IllegalStateException if its service's address is not among that
   */
  public void checkAhead(Class<?> type, String name, Supplier<Optional<List<Object>>> inputs) {
    String kind = Clients.kindIfConnectsAtOnce(type);
    if (kind != null && !ofKind(kind).isEmpty()) {
      inputs
          .get()
          .map(given -> ObjectGraph.of(given, List.of("")))
          .filter(parts -> parts.stream().noneMatch(ObjectGraph::mayGiveAnything))
          .ifPresent(parts -> requireAddress(parts, kind, name));
    }
  }

  private void requireAddress(List<Object> parts, String kind, String name) {
    if (ofKind(kind).stream()
        .noneMatch(each -> ObjectGraph.hasPort(parts, address(each).uri().getPort()))) {
      throw cannotMove(name, kind);
    }
  }

  static IllegalStateException cannotMove(String name, String kind) {
    return new IllegalStateException(
        "The bean '"
            + name
            + "' is a client of "
            + kind
            + " with an address that the sandbox cannot replace. Let it take a whole URL from a"
            + " property, or the framework's own connection properties.");
  }

  /**
   * Gives each test its own blocks of ids and second-level cache in a Hibernate session factory.
   */
  public void hibernate(Object sessionFactory) {
    new HibernateMemory(lane, sessionFactory).separate();
  }

  /** Lets drivers connect anywhere again. */
  @Override
  public void close() {
    guard.close();
  }
}
