package dev.ensuite.helpers.s3.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.server.awssdk.Call;
import dev.ensuite.helpers.s3.internal.server.awssdk.Tags;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.gaul.s3proxy.checksum.ChunkedInputStream;

/** The documents that S3Proxy does not keep: objects' tags, and buckets' settings. */
record Settings(Call call) {
  private static final int MOST_BYTES = 1 << 20;

  /** The error for each that has not been put. They are kept, and have no effect. */
  private static final Map<String, String> OF_BUCKETS =
      Map.of(
          "cors", "NoSuchCORSConfiguration",
          "encryption", "ServerSideEncryptionConfigurationNotFoundError",
          "lifecycle", "NoSuchLifecycleConfiguration",
          "notification", "",
          "ownershipControls", "OwnershipControlsNotFoundError",
          "policy", "NoSuchBucketPolicy",
          "publicAccessBlock", "NoSuchPublicAccessBlockConfiguration",
          "tagging", "NoSuchTagSet",
          "website", "NoSuchWebsiteConfiguration");

  static void send(HttpServletResponse response, String document) throws IOException {
    response.setContentType(
        document.strip().startsWith("{") ? "application/json" : "application/xml");
    response.getOutputStream().write(document.getBytes(UTF_8));
  }

  /** Returns whether the request was for one of them. */
  boolean answer() throws IOException {
    String name =
        OF_BUCKETS.keySet().stream()
            .filter(each -> call.request().getParameter(each) != null)
            .findAny()
            .orElse("");
    String method = call.request().getMethod();
    boolean isObjects = !call.key().isEmpty();
    if (name.isEmpty()
        || (isObjects && !name.equals("tagging"))
        || !method.matches("GET|PUT|DELETE")) {
      return false;
    }
    if (method.equals("GET")) {
      send(call.response(), isObjects ? Tags.toXml(call.version().tags()) : read(name));
      return true;
    }
    String document = method.equals("PUT") ? body() : null;
    if (isObjects) {
      Map<String, String> tags = document == null ? Map.of() : Tags.fromXml(document);
      call.change(
          call.bucket(),
          call.key(),
          call.request().getParameter("versionId"),
          old -> old.withTags(tags));
    } else {
      call.cell()
          .update(
              store ->
                  store.withBucket(
                      call.bucket(), store.bucket(call.bucket()).with(name, document)));
    }
    call.response().setStatus(document == null ? 204 : 200);
    return true;
  }

  private String read(String name) {
    String document = call.cell().get().bucket(call.bucket()).settings().get(name);
    if (document == null && !name.equals("notification")) {
      throw new Refusal(
          404, requireNonNull(OF_BUCKETS.get(name)), "The bucket has no " + name + ".");
    }
    return requireNonNullElse(document, "<NotificationConfiguration/>");
  }

  private String body() throws IOException {
    InputStream raw = call.request().getInputStream();
    boolean inChunks = String.valueOf(call.header("x-amz-content-sha256")).startsWith("STREAMING");
    byte[] bytes =
        (inChunks ? new ChunkedInputStream(raw, MOST_BYTES) : raw).readNBytes(MOST_BYTES + 1);
    if (bytes.length > MOST_BYTES) {
      throw new Refusal(400, "MaxMessageLengthExceeded", "A setting may have 1 MB at most.");
    }
    return new String(bytes, UTF_8);
  }
}
