package javamigration;

import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;

/** Comes between the two scripts in the resource folder of this name. */
public class V2__Seed extends BaseJavaMigration {
  @Override
  public void migrate(Context context) throws Exception {
    context.getConnection().createStatement().execute("INSERT INTO log (line) VALUES ('Java')");
  }
}
