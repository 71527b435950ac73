package dev.ensuite.helpers.mariadb.internal.log;

import dev.ensuite.helpers.mariadb.internal.schema.Catalog;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import java.sql.Connection;
import java.sql.SQLException;

/** Tells a copy what has been written to it. */
public interface ChangeLog {
  /** For a server whose log we cannot read. */
  ChangeLog NONE = (control, site, known) -> Writes.any();

  /** Returns what has been committed since the last call. The first call suspects everything. */
  Writes take(Connection control, Site site, Catalog known) throws SQLException;
}
