package example.benchmarks;

import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.S3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * The cost of a test that finds its bucket as it was seeded, puts three objects, and is cleaned up
 * after.
 */
final class CleanBuckets {
  private static final int TIMES = 200;

  private CleanBuckets() {}

  private static S3 seeded(TestScope t, int objects) throws IOException {
    Path folder = Files.createTempDirectory(t.tempDir(), "seed");
    for (int i = 0; i < objects; i++) {
      Files.writeString(folder.resolve("seed-" + i), "tea");
    }
    return new S3().bucket("scans", folder);
  }

  private static double time(TestGroup t, S3 helper, boolean cleans) {
    long[] nanos = {0};
    t.group(
        "round",
        g -> {
          S3Client client =
              g.manage(
                  S3Client.builder()
                      .endpointOverride(g.use(helper).uri(g))
                      .region(Region.US_EAST_1)
                      .credentialsProvider(() -> AwsBasicCredentials.create("any", "thing"))
                      .build());
          g.run("connects", s -> putThree(client, "first"));
          long start = System.nanoTime();
          for (int i = 0; i < TIMES; i++) {
            if (cleans) {
              g.run("test", s -> putThree(client, "same"));
            } else {
              putThree(client, "test-" + i);
            }
          }
          nanos[0] = System.nanoTime() - start;
        });
    return nanos[0] / 1e6 / TIMES;
  }

  /** It fails if a key is there already. */
  private static void putThree(S3Client client, String prefix) {
    for (String key : List.of("/a", "/b", "/c")) {
      client.putObject(
          put -> put.bucket("scans").key(prefix + key).ifNoneMatch("*"),
          RequestBody.fromString("tea"));
    }
  }

  static void compare(TestGroup t) throws Exception {
    S3 few = seeded(t, 10);
    S3 many = seeded(t, 10_000);
    new Race("A clean S3")
        .addMeasured("Ensuite, 10 seeded objects", () -> time(t, few, true))
        .addMeasured("Ensuite, 10,000 seeded objects", () -> time(t, many, true))
        .addMeasured("no cleanup", () -> time(t, few, false))
        .run(7);
  }
}
