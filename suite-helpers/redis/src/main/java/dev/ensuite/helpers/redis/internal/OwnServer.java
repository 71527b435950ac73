package dev.ensuite.helpers.redis.internal;

import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.Services;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A process that the run has started. */
record OwnServer(Command process, String password) implements Server {
  private static final String HOST = "127.0.0.1";
  private static final String ADMIN = "ensuite";
  private static final int OUTPUT_SHOWN = 2000;

  static OwnServer start(Path binary, Path folder) throws Exception {
    String password = Machine.password();
    // In a file of a private folder, as a command line is there for anyone to read.
    Path config =
        Files.writeString(
            folder.resolve("redis.conf"),
            "bind "
                + HOST
                + "\nsave \"\"\nuser default off\nuser "
                + ADMIN
                + " on >"
                + password
                + " allkeys allchannels +@all\n");
    Command process =
        Command.of(binary.toString(), config.toString(), "--port", Command.PORT)
            .named("Redis")
            .directory(folder)
            .readyOnLog("Ready to accept connections")
            .readyTimeout(Waits.START.duration())
            .stopSignal("KILL");
    new Services().add(process).startAll();
    return new OwnServer(process, password);
  }

  @Override
  public String address() {
    return HOST + ":" + process.port();
  }

  @Override
  public Resp connect() throws IOException {
    return new Resp(HOST, process.port()).loggedIn(ADMIN, password);
  }

  @Override
  public boolean isUp() {
    return process.isHealthy();
  }

  @Override
  public String lastWords() {
    String output = process.output();
    return ". Its last output:\n" + output.substring(Math.max(0, output.length() - OUTPUT_SHOWN));
  }

  @Override
  public void stop() {
    process.stop();
  }
}
