package dev.ensuite.helpers.s3;

import static dev.ensuite.helpers.s3.Clients.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Body;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.internal.S3Server;
import dev.ensuite.helpers.s3.internal.Seeds;
import dev.ensuite.helpers.services.spi.AppProperties;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;

class S3Test {
  private static final String B = "scans";

  final S3 s3 = new S3().bucket(B);

  @Test
  void settingsVersionsAndUploadsAreRestored(TestGroup t) {
    S3Client parent = t.manage(Clients.of(s3.uri(t)));
    parent.putBucketVersioning(
        put -> put.bucket(B).versioningConfiguration(on -> on.status("Enabled")));
    parent.putBucketPolicy(put -> put.bucket(B).policy("{}"));
    s3.put(t, B, "k", "old");
    String id = parent.createMultipartUpload(begin -> begin.bucket(B).key("big")).uploadId();
    String tag =
        parent
            .uploadPart(
                part -> part.bucket(B).key("big").uploadId(id).partNumber(1),
                RequestBody.fromString("part"))
            .eTag();
    Body<TestScope> child =
        s -> {
          S3Client client = s.manage(Clients.of(s3.uri(s)));
          assertThat(client.getBucketPolicy(get -> get.bucket(B)).policy()).isEqualTo("{}");
          assertThat(client.listObjectVersions(list -> list.bucket(B)).versions()).hasSize(1);
          assertThat(client.listMultipartUploads(list -> list.bucket(B)).uploads()).hasSize(1);
          client.completeMultipartUpload(
              end ->
                  end.bucket(B)
                      .key("big")
                      .uploadId(id)
                      .multipartUpload(
                          all ->
                              all.parts(CompletedPart.builder().partNumber(1).eTag(tag).build())));
          assertThat(s3.text(s, B, "big")).isEqualTo("part");
          client.createMultipartUpload(begin -> begin.bucket(B).key("other"));
          client.createBucket(create -> create.bucket("more"));
          client.deleteBucketPolicy(delete -> delete.bucket(B));
          assertRefused("NoSuchBucketPolicy", () -> client.getBucketPolicy(get -> get.bucket(B)));
          s3.put(s, B, "k", "new");
          assertThat(s3.changes(s).toString().lines())
              .containsExactly(
                  "+ the bucket more",
                  "~ the bucket scans",
                  "+ scans/big (4 bytes)",
                  "~ scans/k (3 bytes)",
                  "+ an unfinished upload of scans/other");
        };
    t.run("in place", child);
    t.parallel("on a copy", child);
    t.join();
    t.run("again", child);
  }

  @Test
  void aFolderSeedsABucketAndChangesAreKnown(TestGroup t) throws IOException {
    Path folder = t.tempDir();
    Files.writeString(Files.createDirectories(folder.resolve("in")).resolve("a b.txt"), "a");
    Files.writeString(folder.resolve("gone"), "");
    S3 seeded = t.use(new S3().bucket(B, folder));
    t.run(
        "child",
        s -> {
          S3Client client = s.manage(Clients.of(seeded.uri(s)));
          assertThat(client.headObject(head -> head.bucket(B).key("in/a b.txt")).contentType())
              .isEqualTo("text/plain");
          client.deleteObject(delete -> delete.bucket(B).key("gone"));
          seeded.put(s, B, "in/a b.txt", "b");
          seeded.put(s, B, "new", folder.resolve("gone"));
          S3Changes changes = seeded.changes(s);
          assertThat(List.of(changes.added(B), changes.updated(B), changes.deleted(B)))
              .containsExactly(List.of("new"), List.of("in/a b.txt"), List.of("gone"));
          assertThatThrownBy(() -> changes.added("typo")).hasMessageContaining("[scans]");
          assertThatThrownBy(() -> seeded.text(s, B, "gone")).hasMessageContaining("\"new\"");
        });
    assertThat(seeded.text(t, B, "in/a b.txt")).isEqualTo("a");
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> new S3().bucket("Scans")).hasMessageContaining("no name for a bucket");
    assertThat(Ensuite.dryRun(s -> s.use(new S3().bucket(B, Path.of("missing")))).failures())
        .singleElement()
        .satisfies(failure -> assertThat(failure).hasStackTraceContaining("missing is no folder"));
  }

  /** The heap is 256 MB. */
  @Test
  void aLargeObjectIsOnDiskAndGoesWithItsTest(TestGroup t) throws IOException {
    Path file = t.tempDir().resolve("large");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(500 << 20);
    }
    File blobs = S3Server.of(t).newCell(Seeds.NONE).get().folder().toFile();
    t.run(
        "child",
        s -> {
          S3Client client = s.manage(Clients.of(s3.uri(s)));
          client.putObject(put -> put.bucket(B).key("large"), file);
          assertThat(
                  client
                      .getObject(get -> get.bucket(B).key("large"))
                      .transferTo(OutputStream.nullOutputStream()))
              .isEqualTo(500 << 20);
          assertThat(blobs.listFiles()).anyMatch(blob -> blob.length() == 500 << 20);
        });
    assertThat(blobs.listFiles()).noneMatch(blob -> blob.length() == 500 << 20);
  }

  static class Fails {
    final S3 s3 = new S3().bucket(B);

    @Test
    void fails(TestScope t) {
      s3.put(t, B, "left/behind", "tea");
      t.error("wrong");
    }
  }

  @Test
  void aFailedTestShowsItsKeys(TestScope t) {
    CapturedOutput output = t.captureOutput();
    Ensuite.run(Map.of("ensuite.verbose", "true"), Fails.class);
    assertThat(output.out()).contains("+ scans/left/behind (3 bytes)");
  }

  @Test
  void anyPrefixOfPropertiesIsLedHereAndItsBucketsAppear(TestScope t) {
    Map<String, String> own =
        Map.of(
            "minio.url", "http://minio.invalid:9000",
            "app.storage.endpoint", "https://store.invalid",
            "app.s3.public-url", "https://cdn.invalid",
            "app.storage.bucket", "papers");
    String ours = s3.uri(t).toString();
    assertThat(s3.properties(t, new AppProperties(own.keySet(), own::get), false))
        .isEqualTo(Map.of("minio.url", ours, "app.storage.endpoint", ours));
    S3Client client = t.manage(Clients.of(s3.uri(t)));
    assertThatThrownBy(() -> client.headBucket(head -> head.bucket("papers")))
        .hasMessageContaining("404");
    client.putObject(put -> put.bucket("papers").key("k"), RequestBody.empty());
    assertThat(client.listBuckets().buckets()).hasSize(2);
  }
}
