package dev.ensuite.helpers.s3.internal.server.awssdk;

import dev.ensuite.helpers.s3.internal.model.Version;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import software.amazon.awssdk.core.SdkField;
import software.amazon.awssdk.core.SdkPojo;

/** What a request says of an object, and a response says again. */
final class Attributes {
  static final String METADATA = "Metadata";
  static final String ACL = "ACL";

  private static final Pattern KEPT =
      Pattern.compile(
          "CacheControl|Content(Disposition|Encoding|Language|Type)|Expires|Metadata|StorageClass|ACL"
              + "|ServerSideEncryption|SSEKMSKeyId|SSECustomer(Algorithm|KeyMD5)");

  private Attributes() {}

  static Map<String, Object> of(SdkPojo request) {
    Map<String, Object> all = new HashMap<>();
    for (SdkField<?> field : request.sdkFields()) {
      Object value = field.getValueOrDefault(request);
      if (value != null && KEPT.matcher(field.memberName()).matches()) {
        all.put(field.memberName(), value);
      }
    }
    Map<String, String> metadata = new HashMap<>();
    metadata(all).forEach((name, value) -> metadata.put(name.toLowerCase(Locale.ROOT), value));
    all.put(METADATA, metadata);
    return all;
  }

  @SuppressWarnings("unchecked") // S3's API has it so
  static Map<String, String> metadata(Map<String, Object> attributes) {
    return (Map<String, String>) attributes.getOrDefault(METADATA, Map.of());
  }

  static String storageClass(Version version) {
    return version.attributes().getOrDefault("StorageClass", "STANDARD").toString();
  }

  /** Fills the builder of a response with whatever it has a place for. */
  static <B extends SdkPojo> B fill(B builder, Version version) {
    Map<String, Object> all = new HashMap<>(version.attributes());
    all.put("LastModified", version.modified());
    if (!version.isMarker()) {
      all.put("ETag", version.bytes().etag());
    }
    if (!version.id().equals(Version.NO_ID)) {
      all.put("VersionId", version.id());
    }
    for (SdkField<?> field : builder.sdkFields()) {
      if (all.containsKey(field.memberName())) {
        field.set(builder, all.get(field.memberName()));
      }
    }
    return builder;
  }
}
