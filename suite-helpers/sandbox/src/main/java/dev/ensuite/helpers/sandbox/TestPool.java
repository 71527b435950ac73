package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Addressable;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One scope's connections, set up as the application's pool would. Safe on any thread. */
final class TestPool implements AutoCloseable {
  // Each test can have this many at once, whatever the others do.
  private static final int ASSURED = 2;

  // The rest come from one store. A database also keeps five connections of its own, so with 64
  // tests
  // the total stays within the server's 500.
  private static final Semaphore SPARE = new Semaphore(40);

  private static final Set<String> ALTERING =
      Set.of("setSchema", "setCatalog", "setNetworkTimeout", "setTransactionIsolation");

  private final Addressable.Sql database;
  private final TestScope scope;
  private final PoolSettings settings;

  // All guarded by this.
  private final Deque<Connection> idle = new ArrayDeque<>();
  private int inUse;
  private int spare;
  private boolean closed;

  TestPool(Addressable.Sql database, TestScope scope, PoolSettings settings) {
    this.database = database;
    this.scope = scope;
    this.settings = settings;
  }

  Connection take() throws SQLException {
    Connection kept = reserve();
    try {
      return lend(kept == null || kept.isClosed() ? open() : kept);
    } catch (SQLException | RuntimeException e) {
      giveBack(null);
      throw e;
    }
  }

  /** Takes a place in the pool, and the idle connection in it if there is one. */
  private synchronized @Nullable Connection reserve() throws SQLException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(settings.waitMillis());
    while (!closed && (inUse >= settings.size() || !mayOpenAnother())) {
      if (System.nanoTime() - deadline > 0) {
        throw new SQLTransientConnectionException(
            scope
                + " has "
                + inUse
                + " connections in use, and got no more within "
                + settings.waitMillis()
                + " ms.");
      }
      try {
        wait(10);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new SQLException("Interrupted while waiting for a connection", e);
      }
    }
    if (closed) {
      throw new SQLException("This work belongs to " + scope + ", which has ended.", "08003");
    }
    inUse++;
    return idle.poll();
  }

  private boolean mayOpenAnother() {
    if (inUse < ASSURED + spare) {
      return true;
    }
    boolean granted = SPARE.tryAcquire();
    spare += granted ? 1 : 0;
    return granted;
  }

  private Connection connect() throws SQLException {
    Properties properties = new Properties();
    properties.putAll(settings.driver());
    try {
      return properties.isEmpty()
          ? database.connect(scope)
          : DriverManager.getConnection(database.jdbcUrl(scope), properties);
    } catch (SQLException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new SQLException("Cannot connect to the database of " + scope + ": " + e, e);
    }
  }

  private Connection open() throws SQLException {
    Connection connection = connect();
    try {
      for (String sql : settings.statements()) {
        try (Statement statement = connection.createStatement()) {
          statement.execute(sql);
        }
      }
      if (settings.isolation() != null) {
        connection.setTransactionIsolation(settings.isolation());
      }
      connection.setReadOnly(settings.readOnly());
      connection.setAutoCommit(settings.autoCommit());
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  private Connection lend(Connection real) {
    AtomicBoolean returned = new AtomicBoolean();
    AtomicBoolean altered = new AtomicBoolean();
    return Reflect.proxy(
        Connection.class,
        (self, method, arguments) -> {
          String name = method.getName();
          if (name.equals("close")) {
            if (returned.compareAndSet(false, true)) {
              giveBack(reset(real, altered.get()));
            }
            return null;
          }
          if (returned.get() && !name.equals("toString")) {
            if (name.equals("isClosed") || name.equals("isValid")) {
              return name.equals("isClosed");
            }
            throw new SQLException("This connection has been closed.", "08003");
          }
          if (ALTERING.contains(name)) {
            altered.set(true);
          }
          return Reflect.forward(real, method, arguments);
        });
  }

  /** Returns the connection as the pool hands them out, or null if it has been closed instead. */
  private @Nullable Connection reset(Connection real, boolean altered) {
    try {
      if (altered) {
        real.close();
        return null;
      }
      if (!real.getAutoCommit()) {
        real.rollback();
      }
      real.setAutoCommit(settings.autoCommit());
      if (real.isReadOnly() != settings.readOnly()) {
        real.setReadOnly(settings.readOnly());
      }
      return real;
    } catch (SQLException broken) {
      close(real);
      return null;
    }
  }

  private void giveBack(@Nullable Connection real) {
    boolean keep;
    synchronized (this) {
      inUse--;
      keep = real != null && !closed && inUse + idle.size() < ASSURED;
      if (keep) {
        idle.push(requireNonNull(real));
      }
      releaseSpare(closed ? 0 : Math.max(0, inUse - ASSURED));
      notifyAll();
    }
    if (!keep && real != null) {
      close(real);
    }
  }

  private void releaseSpare(int needed) {
    if (spare > needed) {
      SPARE.release(spare - needed);
      spare = needed;
    }
  }

  private static void close(Connection real) {
    try {
      real.close();
    } catch (SQLException alreadyGone) {
      // The end of the scope cuts it in any case.
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    idle.forEach(TestPool::close);
    idle.clear();
    releaseSpare(0);
    notifyAll();
  }
}
