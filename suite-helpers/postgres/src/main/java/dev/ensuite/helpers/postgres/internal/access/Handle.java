package dev.ensuite.helpers.postgres.internal.access;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.install.Extensions;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/**
 * A user's view of a kept connection. Once it is closed, neither it nor its statements reach the
 * connection. One that has been changed or exposed in a way that we cannot undo is not kept.
 */
final class Handle implements InvocationHandler {
  private static final Set<String> UNDOABLE =
      Set.of(
          "createStatement",
          "prepareStatement",
          "prepareCall",
          "commit",
          "rollback",
          "setAutoCommit",
          "getAutoCommit",
          "setSavepoint",
          "releaseSavepoint",
          "setReadOnly",
          "isReadOnly",
          "setTransactionIsolation",
          "getTransactionIsolation",
          "getWarnings",
          "clearWarnings",
          "isValid",
          "getCatalog",
          "getSchema",
          "nativeSQL");

  private static final Set<String> TAKE_SQL =
      Set.of(
          "prepareStatement",
          "prepareCall",
          "execute",
          "executeQuery",
          "executeUpdate",
          "executeLargeUpdate",
          "addBatch");

  final Connections.Physical physical;
  final Connection connection;

  private final Lease lease;
  private final Set<Statement> statements = ConcurrentHashMap.newKeySet();
  private final AtomicInteger callsRunning = new AtomicInteger();
  private volatile boolean reusable = true;
  private volatile @Nullable String closedBecause;

  Handle(Lease lease, Connections.Physical physical) {
    this.lease = lease;
    this.physical = physical;
    this.connection = (Connection) proxy(this, Connection.class, PGConnection.class);
  }

  private static Object proxy(InvocationHandler handler, Class<?>... types) {
    return Proxy.newProxyInstance(Handle.class.getClassLoader(), types, handler);
  }

  void doNotReuse() {
    reusable = false;
  }

  /** Ends a connection that is still open when its scope ends. */
  void cut() {
    closedBecause = lease.endedMessage("connection");
    Connections.abort(physical.connection);
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, Object @Nullable [] args)
      throws Throwable {
    String name = method.getName();
    if (name.equals("close") || name.equals("abort")) {
      close(name.equals("close"));
      return null;
    }
    if (closedBecause != null && (name.equals("isClosed") || name.equals("isValid"))) {
      return name.equals("isClosed");
    }
    if (!UNDOABLE.contains(name)
        && !name.equals("isClosed")
        && method.getDeclaringClass() != Object.class) {
      doNotReuse();
    }
    Object result = call(self, physical.connection, method, args);
    if (result instanceof Statement statement) {
      statements.add(statement);
      return proxy(
          (view, called, with) -> onStatement(view, statement, called, with),
          method.getReturnType());
    }
    return result;
  }

  private @Nullable Object onStatement(
      Object self, Statement statement, Method method, Object @Nullable [] args) throws Throwable {
    switch (method.getName()) {
      case "getConnection" -> {
        return connection;
      }
      case "isClosed" -> {
        return closedBecause != null || statement.isClosed();
      }
      case "close" -> {
        if (statements.remove(statement)) {
          statement.close();
        }
        return null;
      }
      case "unwrap" -> doNotReuse();
      default -> {}
    }
    return call(self, statement, method, args);
  }

  private @Nullable Object call(Object self, Object target, Method method, Object @Nullable [] args)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return method.getName().equals("equals")
          ? self == requireNonNull(args)[0]
          : method.invoke(target, args);
    }
    callsRunning.incrementAndGet();
    try {
      if (closedBecause != null) {
        throw new SQLException(closedBecause, "08003");
      }
      if (args != null && args[0] instanceof String sql && TAKE_SQL.contains(method.getName())) {
        args[0] = lease.vet(physical, sql);
      }
      return method.invoke(target, args);
    } catch (InvocationTargetException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String mend =
          lease.owner instanceof TestScope ? Extensions.explain(cause).orElse(null) : null;
      throw mend != null && cause instanceof SQLException failure
          ? new SQLException(mend, failure.getSQLState(), failure)
          : cause;
    } finally {
      callsRunning.decrementAndGet();
    }
  }

  private void close(boolean gently) {
    closedBecause = Objects.requireNonNullElse(closedBecause, "This connection has been closed.");
    boolean keep = gently && reusable && callsRunning.get() == 0;
    try {
      for (Statement statement : keep ? statements : Set.<Statement>of()) {
        statement.close();
      }
    } catch (SQLException e) {
      keep = false;
    }
    statements.clear();
    lease.closed(this, keep);
  }
}
