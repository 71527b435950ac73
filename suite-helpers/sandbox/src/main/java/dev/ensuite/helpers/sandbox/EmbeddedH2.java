package dev.ensuite.helpers.sandbox;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies of an H2 database in this JVM. A state is the script that makes it. */
final class EmbeddedH2
    implements Addressable.Sql, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Key<Origin> ORIGIN = Key.named("declared H2 database");
  private static final String USER = "sa";
  private static final int NOT_FOUND = 90146;
  private static final int NOT_FOUND_IN_VERSION_1 = 90013;

  /** These say where and for how long the declared database is, and not how it behaves. */
  private static final Pattern NOT_FOR_COPIES =
      Pattern.compile(
          "(?i)\\s*(USER|PASSWORD|DB_CLOSE_\\w+|AUTO_SERVER\\w*|FILE_LOCK|IFEXISTS|CIPHER)=.*|\\s*");

  private record Origin(ServerUrl url, String user, String password) {}

  /** The connection keeps it alive. */
  private record Copy(String name, String url, Connection keeper) {}

  private final Isolator<Copy, List<String>> isolation = new Isolator<>("the database");

  /** Returns the context for its suite hook. */
  Context placed(Context ctx, ServerUrl url, String user, String password) {
    return ctx.with(ORIGIN, new Origin(url, user, password));
  }

  @Override
  public String kind() {
    return "h2";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    return ServiceAddress.of("h2://localhost:0/" + isolation.copy(t).name).login(USER, "");
  }

  @Override
  public String jdbcUrl(TestScope t) {
    return isolation.copy(t).url;
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws SQLException {
    Origin origin = ctx.find(ORIGIN).orElseThrow();
    String options =
        Stream.of(origin.url.text().split("(?<!\\\\);", -1))
            .skip(1)
            .filter(NOT_FOR_COPIES.asMatchPredicate().negate())
            .map(option -> ";" + option)
            .collect(Collectors.joining());
    return isolation.open(ctx, t, new Scripts(options, contentOf(origin)));
  }

  /** Returns null unless the declared database is there already. */
  private static @Nullable List<String> contentOf(Origin origin) throws SQLException {
    String url =
        origin.url.text().replaceFirst("(?s);.*", "").replaceFirst("^jdbc.*?:h2:", "jdbc:h2:");
    if (url.equals(ServerUrl.UNNAMED) || !url.startsWith("jdbc")) {
      return null;
    }
    try (Connection declared =
        DriverManager.getConnection(
            url + ";IFEXISTS=TRUE", origin.user.isEmpty() ? USER : origin.user, origin.password)) {
      return script(declared);
    } catch (SQLException e) {
      if (e.getErrorCode() == NOT_FOUND || e.getErrorCode() == NOT_FOUND_IN_VERSION_1) {
        return null;
      }
      throw e;
    }
  }

  private static List<String> script(Connection connection) throws SQLException {
    List<String> script = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SCRIPT NOPASSWORDS NOSETTINGS")) {
      while (rows.next()) {
        if (!rows.getString(1).startsWith("--")) {
          script.add(rows.getString(1));
        }
      }
    }
    return script;
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  private record Scripts(String options, @Nullable List<String> initial)
      implements Copies<Copy, List<String>> {
    @Override
    public Copy acquire(@Nullable List<String> state) throws SQLException {
      String name = "ensuite_" + Machine.password().substring(0, 24);
      String url =
          "jdbc:h2:mem:" + name + ";DB_CLOSE_ON_EXIT=FALSE;USER=" + USER + ";PASSWORD=" + options;
      Copy copy = new Copy(name, url, DriverManager.getConnection(url));
      List<String> start = state == null ? initial : state;
      if (start != null) {
        restore(copy, start);
      }
      return copy;
    }

    @Override
    public void release(Copy copy, List<String> start) throws SQLException {
      try (Connection keeper = copy.keeper;
          Statement statement = keeper.createStatement()) {
        statement.execute("SHUTDOWN");
      } catch (SQLException e) {
        if (!copy.keeper.isClosed()) {
          throw e;
        }
      }
    }

    @Override
    public List<String> snapshot(Copy copy, TestScope owner) throws SQLException {
      return script(copy.keeper);
    }

    @Override
    public void restore(Copy copy, List<String> state) throws SQLException {
      if (changes(copy, state).isPresent()) {
        try (Statement statement = copy.keeper.createStatement()) {
          statement.setEscapeProcessing(false);
          statement.execute("DROP ALL OBJECTS");
          for (String sql : state) {
            statement.execute(sql);
          }
        }
      }
    }

    @Override
    public Optional<String> changes(Copy copy, List<String> since) throws SQLException {
      // It lists objects in the order of their ids, which a restore gives out anew.
      return Set.copyOf(script(copy.keeper)).equals(Set.copyOf(since))
          ? Optional.empty()
          : Optional.of("the H2 database");
    }
  }
}
