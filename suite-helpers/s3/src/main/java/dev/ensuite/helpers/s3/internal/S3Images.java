package dev.ensuite.helpers.s3.internal;

import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.ImageServer;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Serves the S3 port of MinIO and S3Mock. */
public final class S3Images implements ImageServer {
  private static final String ADVICE =
      "Ensuite serves this container's S3 API over plain HTTP, and has no console and no TLS. To"
          + " look into the buckets, use an S3 client, or dev.ensuite.helpers.s3.S3. To run the"
          + " real image on Docker, set ensuite.containers=keep.\n";

  @Override
  public boolean serves(String repository) {
    return repository.matches("minio/minio|bitnami(legacy)?/minio|adobe/s3mock");
  }

  @Override
  public void serve(ServedContainer container) throws IOException {
    // Every login and region is taken.
    Stream.of(
            "MINIO_ROOT_", "MINIO_ACCESS_KEY", "MINIO_SECRET_KEY", "MINIO_REGION", "MINIO_BROWSER")
        .forEach(container::takeVariables);
    container.takeVariable("TZ", "debug", "COM_ADOBE_TESTING_S3MOCK_STORE_REGION");
    Seeds seeds = Seeds.NONE;
    for (String bucket :
        container
            .takeVariable(
                "COM_ADOBE_TESTING_S3MOCK_STORE_INITIAL_BUCKETS",
                "COM_ADOBE_TESTING_S3MOCK_DOMAIN_INITIAL_BUCKETS",
                "initialBuckets",
                "MINIO_DEFAULT_BUCKETS")
            .orElse("")
            .split("\\s*,\\s*", -1)) {
      seeds = bucket.isEmpty() ? seeds : seeds.with(bucket.replaceFirst(":.*", ""), null);
    }
    Cell<Store> cell = S3Server.of(container.scope()).newCell(seeds);
    if (container.repository().endsWith("s3mock")) {
      cell.serve(container, 9090);
      container.explain(9191, ADVICE);
      container.log("Started S3MockApplication");
      return;
    }
    String command = String.join(" ", container.takeCommand());
    String address = "--(console-)?address[ =]\"?[\\d.]*:(\\d{1,5})\"?";
    if (!command.replaceAll(address + "|minio|server|--quiet|/[\\w/]+", "").isBlank()) {
      throw container.refusal("the command " + Messages.quoted(command));
    }
    Map<Boolean, Integer> ports = new HashMap<>();
    Pattern.compile(address)
        .matcher(command)
        .results()
        .forEach(option -> ports.put(option.group(1) == null, Integer.parseInt(option.group(2))));
    int api = ports.getOrDefault(true, 9000);
    cell.serve(container, api);
    container.explain(ports.getOrDefault(false, 9001), ADVICE);
    container.log("API: http://127.0.0.1:" + api);
  }
}
