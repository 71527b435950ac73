package dev.ensuite.helpers.postgres.internal.migration;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Messages;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The roles that migrations make. They belong to the whole server, so helpers share them. */
public final class Roles {
  /** Runs SQL outside any test database, and returns the first column. */
  @FunctionalInterface
  public interface Admin {
    List<String> list(String sql) throws SQLException;
  }

  // On an existing server, this comment tells our roles from its own. A run that uses any holds
  // the shared lock, and the last to let go drops them.
  private static final String MARK = "Made by Ensuite for a test run";
  private static final int LOCK = 0x456e7375;

  private static final Pattern CLASH =
      Pattern.compile(
          "role \"[^\"]+\" (already exists|cannot be dropped|is a member)|pg_authid_rolname_index"
              + "|pg_auth_members|pg_db_role_setting|tuple concurrently|deadlock detected");

  private final Admin admin;
  private final @Nullable Connection guest;

  // All guarded by this.
  private final Map<String, String> definitions = new HashMap<>();
  private final Map<String, Set<Claims>> claimants = new HashMap<>();
  private final Set<String> standIns = new HashSet<>(Set.of("postgres"));
  private int migrations;
  private boolean locked;

  /** {@code guest} is the run's own connection to an existing server, and null for any other. */
  public Roles(Admin admin, @Nullable Connection guest) {
    this.admin = admin;
    this.guest = guest;
  }

  public synchronized Claims newClaims() {
    migrations++;
    return new Claims();
  }

  /** Returns whether a migration may have failed only for the roles of another. */
  public synchronized boolean mayHaveCaused(Exception failure) {
    for (Throwable cause = failure; migrations > 1 && cause != null; cause = cause.getCause()) {
      if (CLASH.matcher(String.valueOf(cause.getMessage())).find()) {
        return true;
      }
    }
    return false;
  }

  /** Drops the marked roles of an existing server, unless another run is using any. */
  public synchronized void dropOwn() throws SQLException {
    if (guest != null && locked) {
      Sql.run(guest, "SELECT pg_advisory_unlock_shared(" + LOCK + ")");
    }
    drop(
        admin.list(
            "SELECT rolname FROM pg_roles WHERE shobj_description(oid, 'pg_authid') = '"
                + MARK
                + "' AND NOT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND objid = "
                + LOCK
                + ")"));
  }

  private void drop(List<String> names) {
    for (String name : names) {
      try {
        admin.list("DROP ROLE IF EXISTS " + Sql.name(name));
      } catch (SQLException inUse) {
        // Another database has come to depend on it.
      }
    }
  }

  static boolean exists(Connection connection, String name) throws SQLException {
    // A lookup by name would be remembered for the rest of the transaction.
    return !Sql.rows(
            connection,
            "SELECT FROM pg_catalog.pg_roles WHERE rolname = " + Sql.text(name),
            row -> "")
        .isEmpty();
  }

  private static String unlessThere(String create) {
    return "DO "
        + Sql.text(
            "BEGIN EXECUTE "
                + Sql.text(create)
                + "; EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL; END");
  }

  /** The roles of one database's migrations. Used by one thread at a time. */
  public final class Claims {
    private final Set<String> created = new HashSet<>();
    private final Set<String> foundMissing = new HashSet<>();
    private final Set<String> newStandIns = new TreeSet<>();

    private Claims() {}

    boolean isGuest() {
      return guest != null;
    }

    /** Returns whether the role was on an existing server before any run came. */
    boolean isForeign(Connection connection, String name) throws SQLException {
      synchronized (Roles.this) {
        if (guest == null || claimants.containsKey(name)) {
          return false;
        }
      }
      String role = "pg_catalog.to_regrole(" + Sql.text(Sql.name(name)) + ")";
      return exists(connection, name)
          && !MARK.equals(
              Sql.value(
                  connection, "SELECT pg_catalog.shobj_description(" + role + ", 'pg_authid')"));
    }

    boolean isOnlyOurs(String name) {
      synchronized (Roles.this) {
        return foundMissing.contains(name) && Set.of(this).equals(claimants.get(name));
      }
    }

    /** Takes note that the migrations make this role, or would if it were not there. */
    void claim(Connection connection, String name) throws SQLException {
      created.add(name);
      if (!isForeign(connection, name)) {
        register(name);
        if (!exists(connection, name)) {
          foundMissing.add(name);
        }
      }
    }

    private void register(String name) throws SQLException {
      synchronized (Roles.this) {
        claimants.computeIfAbsent(name, key -> new HashSet<>()).add(this);
        if (guest != null && !locked) {
          Sql.run(guest, "SELECT pg_advisory_lock_shared(" + LOCK + ")");
          locked = true;
        }
      }
    }

    /** Returns a CREATE ROLE that also works where another helper has run the same one. */
    String create(Connection connection, Statement statement) throws SQLException {
      String name = statement.tokens().get(2).name();
      boolean again =
          created.contains(name) && !newStandIns.contains(name) && exists(connection, name);
      claim(connection, name);
      String options = statement.from(statement.at(3, "WITH") ? 4 : 3);
      if (statement.at(1, "USER") && statement.after("LOGIN|NOLOGIN") < 0) {
        options = "LOGIN " + options;
      }
      String definition = options.strip().replaceAll("\\s+", " ");
      synchronized (Roles.this) {
        boolean isNew = !definitions.containsKey(name);
        if (isNew
            && standIns.remove(name)
            && exists(connection, name)
            && !isForeign(connection, name)) {
          definitions.put(name, definition);
          return "ALTER ROLE " + Sql.name(name) + " " + options;
        }
        if (isNew && foundMissing.contains(name)) {
          definitions.put(name, definition);
        }
        boolean same = definition.equals(definitions.get(name));
        return guest != null || (same && !again) ? unlessThere(statement.sql()) : statement.sql();
      }
    }

    /** A dump's owners, and the roles that production sets up by hand, are not on this server. */
    void standInIfMissing(Connection connection, String name) throws SQLException {
      if (!name.startsWith("pg_") && !created.contains(name) && !exists(connection, name)) {
        register(name);
        foundMissing.add(name);
        newStandIns.add(name);
        synchronized (Roles.this) {
          standIns.add(name);
        }
        admin.list(unlessThere("CREATE ROLE " + Sql.name(name)));
      }
    }

    /** Called after each step. */
    public void mark() throws SQLException {
      if (!newStandIns.isEmpty()) {
        Messages.warn(
            "the migrations need "
                + Messages.naming("role", newStandIns)
                + ", which nothing has created. Each is made without a login or rights of its"
                + " own.");
        newStandIns.clear();
      }
      for (String name : guest == null ? Set.<String>of() : foundMissing) {
        if (!admin.list("SELECT 1 FROM pg_roles WHERE rolname = " + Sql.text(name)).isEmpty()) {
          admin.list("COMMENT ON ROLE " + Sql.name(name) + " IS '" + MARK + "'");
        }
      }
    }

    /** After a failure, drops the roles that no other helper's migrations have asked for. */
    public void withdraw() {
      synchronized (Roles.this) {
        List<String> own = new ArrayList<>(foundMissing);
        own.removeIf(name -> !isOnlyOurs(name));
        claimants.values().forEach(all -> all.remove(this));
        claimants.keySet().removeAll(own);
        definitions.keySet().removeAll(own);
        standIns.removeAll(own);
        drop(own);
      }
    }
  }
}
