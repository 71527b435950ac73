package faults;

import dev.ensuite.AfterSuite;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Notes its starts and stops in a file that all forks share. */
class Server implements BeforeSuite, AfterSuite {
  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws IOException {
    note("start");
    return ctx;
  }

  @Override
  public void afterSuite(Context ctx, TestScope t) throws IOException {
    note("stop");
    if (t.config("stopFails").isPresent()) {
      throw new IOException("the server will not stop");
    }
  }

  private static void note(String event) throws IOException {
    Files.writeString(
        Path.of(System.getProperty("basedir"), "events"),
        ProcessHandle.current().pid() + " " + event + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }
}
