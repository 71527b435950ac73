package dev.ensuite.helpers.s3.internal.server.awssdk;

import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Version;
import java.time.Instant;
import java.util.stream.Stream;
import org.gaul.s3proxy.blobstore.S3Exceptions;
import org.jspecify.annotations.Nullable;

/** The headers that make a request depend on what is there. */
record Conditions(
    @Nullable String match,
    @Nullable String noneMatch,
    @Nullable Instant modifiedSince,
    @Nullable Instant unmodifiedSince) {
  Conditions(@Nullable String match, @Nullable String noneMatch) {
    this(match, noneMatch, null, null);
  }

  static Refusal failed() {
    return new Refusal(412, "PreconditionFailed", "A condition of the request does not hold.");
  }

  private static boolean names(String tags, Version version) {
    return Stream.of(tags.replaceAll("W/|[\"\\s]", "").split(",", -1))
        .anyMatch(tag -> tag.equals("*") || tag.equals(version.bytes().etag()));
  }

  /** Returns false if the client has this version already. */
  boolean wants(Version version) {
    if (match != null
        ? !names(match, version)
        : unmodifiedSince != null && version.modified().isAfter(unmodifiedSince)) {
      throw failed();
    }
    return noneMatch != null
        ? !names(noneMatch, version)
        : modifiedSince == null || version.modified().isAfter(modifiedSince);
  }

  void checkWrite(Store store, String bucket, String key) {
    Version present = store.current(bucket, key).orElse(null);
    if (present == null && match != null) {
      throw S3Exceptions.noSuchKey(bucket, key, null);
    }
    if (present != null && !wants(present)) {
      throw failed();
    }
  }
}
