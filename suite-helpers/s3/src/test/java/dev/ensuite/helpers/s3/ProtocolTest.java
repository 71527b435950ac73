package dev.ensuite.helpers.s3;

import static dev.ensuite.helpers.s3.Clients.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import io.minio.GetObjectArgs;
import io.minio.ListObjectsArgs;
import io.minio.MakeBucketArgs;
import io.minio.MinioClient;
import io.minio.PutObjectArgs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import software.amazon.awssdk.core.async.AsyncRequestBody;
import software.amazon.awssdk.core.async.AsyncResponseTransformer;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.DeleteMarkerEntry;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.ObjectVersion;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;
import software.amazon.awssdk.services.s3.model.Tag;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** What clients can do, with their defaults. */
@TestSuite(parallel = true)
class ProtocolTest {
  private static final String B = "scans";

  final S3 s3 = new S3().bucket(B);

  private S3Client client(TestScope t) {
    return t.manage(Clients.of(s3.uri(t)));
  }

  private static RequestBody body(String text) {
    return RequestBody.fromString(text);
  }

  private static String read(S3Client client, Consumer<GetObjectRequest.Builder> request) {
    return client.getObjectAsBytes(request.andThen(get -> get.bucket(B))).asUtf8String();
  }

  @Test
  void aKeyIsAnyText(TestScope t) {
    S3Client client = client(t);
    List<String> keys =
        List.of(
            " ",
            "%2F%",
            "../../../up",
            "/lead",
            "a",
            "a+b c?d#e;f",
            "a/",
            "a/../b",
            "a//b",
            "a/b",
            "back\\slash",
            "x".repeat(1024),
            "x<&>\"",
            "\uFFFD",
            "\uD83C\uDF75");
    keys.forEach(key -> client.putObject(put -> put.bucket(B).key(key), body(key)));
    keys.forEach(key -> assertThat(read(client, get -> get.key(key))).isEqualTo(key));
    assertThat(client.listObjectsV2Paginator(list -> list.bucket(B).maxKeys(4)).contents())
        .map(S3Object::key)
        .containsExactlyInAnyOrderElementsOf(keys)
        .endsWith("\uFFFD", "\uD83C\uDF75")
        .isEqualTo(s3.keys(t, B));
    assertRefused(
        "KeyTooLongError",
        () -> client.putObject(put -> put.bucket(B).key("x".repeat(1025)), body("")));
    assertRefused("NoSuchKey", () -> read(client, get -> get.key("b")));
    assertRefused(
        "NoSuchBucket", () -> client.putObject(put -> put.bucket("none").key("a"), body("a")));
  }

  @Test
  void pagesRollUpPrefixes(TestScope t) {
    Stream.of("a/1", "a/2", "b", "c/d/1", "c/e", "d").forEach(key -> s3.put(t, B, key, ""));
    S3Client client = client(t);
    List<String> found = new ArrayList<>();
    for (ListObjectsV2Response page :
        client.listObjectsV2Paginator(list -> list.bucket(B).delimiter("/").maxKeys(1))) {
      page.commonPrefixes().forEach(each -> found.add(each.prefix()));
      page.contents().forEach(each -> found.add(each.key()));
    }
    assertThat(found).containsExactly("a/", "b", "c/", "d");
    assertThat(client.listObjects(list -> list.bucket(B).prefix("c/").marker("c/d/1")).contents())
        .map(S3Object::key)
        .containsExactly("c/e");
  }

  @Test
  void checksumsAreCheckedAndKept(TestScope t) {
    S3Client client = client(t);
    for (String kind : List.of("CRC32", "CRC32C", "SHA1", "SHA256")) {
      PutObjectResponse put =
          client.putObject(each -> each.bucket(B).key(kind).checksumAlgorithm(kind), body("tea"));
      GetObjectResponse got =
          client
              .getObjectAsBytes(get -> get.bucket(B).key(kind).checksumMode(ChecksumMode.ENABLED))
              .response();
      assertThat(got.getValueForField("Checksum" + kind, String.class))
          .isPresent()
          .isEqualTo(put.getValueForField("Checksum" + kind, String.class));
      assertThat(got.metadata()).isEmpty();
    }
    assertRefused(
        "BadDigest",
        () ->
            client.putObject(
                put -> put.bucket(B).key("bad").checksumCRC32("AAAAAA=="), body("tea")));
    assertRefused(
        "BadDigest",
        () ->
            client.putObject(
                put -> put.bucket(B).key("bad").contentMD5("A".repeat(22) + "=="), body("tea")));
    assertThat(s3.keys(t, B)).doesNotContain("bad");
  }

  @Test
  void rangesAndConditions(TestScope t) {
    S3Client client = client(t);
    String tag =
        client.putObject(put -> put.bucket(B).key("k").ifNoneMatch("*"), body("0123456789")).eTag();
    Map.of("2-4", "234", "7-", "789", "-2", "89", "8-99", "89")
        .forEach(
            (range, text) ->
                assertThat(read(client, get -> get.key("k").range("bytes=" + range)))
                    .isEqualTo(text));
    assertRefused("InvalidRange", () -> read(client, get -> get.key("k").range("bytes=10-")));
    assertThatThrownBy(() -> read(client, get -> get.key("k").ifNoneMatch(tag)))
        .hasMessageContaining("304");
    assertRefused(
        "PreconditionFailed",
        () -> client.putObject(put -> put.bucket(B).key("k").ifNoneMatch("*"), body("x")));
    client.putObject(put -> put.bucket(B).key("k").ifMatch(tag), body("second"));
    assertRefused(
        "PreconditionFailed",
        () -> client.putObject(put -> put.bucket(B).key("k").ifMatch(tag), body("x")));
    assertThat(s3.text(t, B, "k")).isEqualTo("second");
  }

  @Test
  void aCopyHasTheMetadataAndTags(TestScope t) {
    S3Client client = client(t);
    client.putObject(
        put ->
            put.bucket(B)
                .key("a b")
                .metadata(Map.of("Owner", "me"))
                .contentType("text/csv")
                .tagging("k=a%26b"),
        body("tea"));
    client.copyObject(
        copy -> copy.sourceBucket(B).sourceKey("a b").destinationBucket(B).destinationKey("c"));
    Tag other = Tag.builder().key("<x>").value("").build();
    client.putObjectTagging(put -> put.bucket(B).key("a b").tagging(tags -> tags.tagSet(other)));

    HeadObjectResponse head = client.headObject(get -> get.bucket(B).key("c"));
    assertThat(head.metadata()).isEqualTo(Map.of("owner", "me"));
    assertThat(head.contentType()).isEqualTo("text/csv");
    assertThat(client.getObjectTagging(get -> get.bucket(B).key("c")).tagSet())
        .map(Tag::value)
        .containsExactly("a&b");
    assertThat(client.getObjectTagging(get -> get.bucket(B).key("a b")).tagSet())
        .containsExactly(other);
  }

  @Test
  void versions(TestScope t) {
    S3Client client = client(t);
    s3.put(t, B, "k", "before");
    client.putBucketVersioning(
        put -> put.bucket(B).versioningConfiguration(on -> on.status("Enabled")));
    String first = client.putObject(put -> put.bucket(B).key("k"), body("first")).versionId();
    String marker = client.deleteObject(delete -> delete.bucket(B).key("k")).versionId();
    assertRefused("NoSuchKey", () -> read(client, get -> get.key("k")));
    assertThat(read(client, get -> get.key("k").versionId("null"))).isEqualTo("before");
    var pages = client.listObjectVersionsPaginator(list -> list.bucket(B).maxKeys(1));
    assertThat(pages.versions()).map(ObjectVersion::versionId).containsExactly(first, "null");
    assertThat(pages.deleteMarkers()).map(DeleteMarkerEntry::versionId).containsExactly(marker);
    assertRefused("BucketNotEmpty", () -> client.deleteBucket(delete -> delete.bucket(B)));
    ObjectIdentifier named = ObjectIdentifier.builder().key("k").versionId(marker).build();
    client.deleteObjects(delete -> delete.bucket(B).delete(all -> all.objects(named)));
    assertThat(s3.text(t, B, "k")).isEqualTo("first");
  }

  @Test
  void multipartInBothDirections(TestScope t) {
    S3AsyncClient client =
        t.manage(
            S3AsyncClient.builder()
                .endpointOverride(s3.uri(t))
                .region(Region.US_EAST_1)
                .credentialsProvider(Clients.LOGIN)
                .multipartEnabled(true)
                .build());
    for (int size : new int[] {0, 3, 17 << 20}) {
      byte[] bytes = new byte[size];
      new Random(size).nextBytes(bytes);
      client
          .putObject(put -> put.bucket(B).key("k"), AsyncRequestBody.fromBytesUnsafe(bytes))
          .join();
      client
          .copyObject(
              copy ->
                  copy.sourceBucket(B).sourceKey("k").destinationBucket(B).destinationKey("copy"))
          .join();
      byte[] read =
          client
              .getObject(get -> get.bucket(B).key("copy"), AsyncResponseTransformer.toBytes())
              .join()
              .asByteArrayUnsafe();
      assertThat(Arrays.mismatch(read, bytes)).isEqualTo(-1);
    }
    assertThat(client.headObject(head -> head.bucket(B).key("k").partNumber(3)).join())
        .returns(3, HeadObjectResponse::partsCount)
        .returns(1L << 20, HeadObjectResponse::contentLength);
  }

  @Test
  void presignedUrlsWorkUntilTheyExpire(TestScope t) throws Exception {
    S3Presigner signer =
        t.manage(
            S3Presigner.builder()
                .endpointOverride(s3.uri(t))
                .region(Region.US_EAST_1)
                .credentialsProvider(Clients.LOGIN)
                .build());
    Duration life = Duration.ofMinutes(5);
    URL put =
        signer
            .presignPutObject(
                sign ->
                    sign.signatureDuration(life).putObjectRequest(it -> it.bucket(B).key("a b")))
            .url();
    URL get =
        signer
            .presignGetObject(
                sign ->
                    sign.signatureDuration(life).getObjectRequest(it -> it.bucket(B).key("a b")))
            .url();
    HttpClient http = HttpClient.newHttpClient();
    http.send(
        HttpRequest.newBuilder(put.toURI())
            .header("Content-Type", "application/x-www-form-urlencoded")
            .PUT(HttpRequest.BodyPublishers.ofString("x=1"))
            .build(),
        HttpResponse.BodyHandlers.discarding());
    assertThat(
            http.send(
                    HttpRequest.newBuilder(get.toURI()).build(),
                    HttpResponse.BodyHandlers.ofString())
                .body())
        .isEqualTo("x=1");
    URI old = URI.create(get.toString().replaceFirst("X-Amz-Date=\\d{4}", "X-Amz-Date=2020"));
    assertThat(
            http.send(HttpRequest.newBuilder(old).build(), HttpResponse.BodyHandlers.ofString())
                .body())
        .contains("expired");
  }

  private String answerTo(TestScope t, String headers, String body) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", s3.uri(t).getPort())) {
      String request =
          "PUT /scans/k HTTP/1.1\r\nHost: s3\r\nConnection: close\r\n" + headers + "\r\n" + body;
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void aBadUploadIsRefusedAndLeavesNothing(TestScope t) throws IOException {
    assertThat(answerTo(t, "Content-Length: 6000000000\r\n", "")).contains("EntityTooLarge");
    String chunks = "3\r\ntea\r\n0\r\nx-amz-checksum-crc32:AAAAAA==\r\n\r\n";
    String headers =
        "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER\r\n"
            + "x-amz-trailer: x-amz-checksum-crc32\r\nx-amz-decoded-content-length: 3\r\n";
    assertThat(answerTo(t, headers + "Content-Length: " + chunks.length() + "\r\n", chunks))
        .contains("BadDigest");
    assertThat(s3.keys(t, B)).isEmpty();
  }

  @Test
  void minIosClient(TestScope t) throws Exception {
    MinioClient client =
        t.manage(
            MinioClient.builder()
                .endpoint(s3.uri(t).toString())
                .credentials("any", "thing")
                .build());
    client.makeBucket(MakeBucketArgs.builder().bucket("more").build());
    byte[] bytes = new byte[6 << 20];
    client.putObject(
        PutObjectArgs.builder().bucket("more").object("a b/c").stream(
                new ByteArrayInputStream(bytes), -1L, 5L << 20)
            .build());
    assertThat(client.listObjects(ListObjectsArgs.builder().bucket("more").recursive(true).build()))
        .map(item -> item.get().objectName())
        .containsExactly("a b/c");
    assertThat(
            t.manage(
                    client.getObject(
                        GetObjectArgs.builder().bucket("more").object("a b/c").build()))
                .readAllBytes())
        .hasSameSizeAs(bytes);
  }
}
