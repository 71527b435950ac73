package dev.ensuite.helpers.s3.internal.server.awssdk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Version;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gaul.s3proxy.blobstore.SdkResponses;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.DeleteMarkerEntry;
import software.amazon.awssdk.services.s3.model.ListObjectVersionsRequest;
import software.amazon.awssdk.services.s3.model.ListObjectVersionsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.ObjectVersion;
import software.amazon.awssdk.services.s3.model.S3Object;

/** One page of a bucket's keys, with those below a delimiter rolled up. */
final class Listing {
  /** No key goes on with this, so it leads past all that have a prefix. */
  private static final String LAST = Character.toString(Character.MAX_CODE_POINT).repeat(256);

  /** A version, or without one a common prefix. */
  private record Item(String key, @Nullable Version version, boolean isLatest) {}

  private final List<Item> items = new ArrayList<>();
  private final boolean isTruncated;

  /** The page starts after a key or, with {@code afterVersion}, after that version of it. */
  private Listing(
      Store store,
      String bucket,
      String prefix,
      String delimiter,
      String after,
      @Nullable String afterVersion,
      boolean allVersions,
      int most) {
    store.bucket(bucket);
    String base = bucket + "/";
    String next = after;
    while (items.size() <= most) {
      Map.Entry<String, List<Version>> entry =
          store.objects().under(base + prefix, base + next).findFirst().orElse(null);
      if (entry == null) {
        break;
      }
      String key = entry.getKey().substring(base.length());
      List<Version> versions =
          allVersions ? entry.getValue() : Store.current(entry.getValue()).stream().toList();
      int cut = delimiter.isEmpty() ? -1 : key.indexOf(delimiter, prefix.length());
      next = key + "\0";
      if (cut >= 0 && !versions.isEmpty()) {
        String common = key.substring(0, cut + delimiter.length());
        next = common + LAST;
        if (!common.equals(after)) {
          items.add(new Item(common, null, false));
        }
      } else {
        int seen = key.equals(after) ? seen(versions, afterVersion) : 0;
        for (int i = seen; i < versions.size(); i++) {
          items.add(new Item(key, versions.get(i), i == 0));
        }
      }
    }
    isTruncated = items.size() > most && most > 0;
    items.subList(Math.min(most, items.size()), items.size()).clear();
  }

  /** A client that deletes as it lists has deleted all up to a marker that is gone. */
  private static int seen(List<Version> versions, @Nullable String marker) {
    return marker == null || marker.isEmpty()
        ? versions.size()
        : versions.stream().map(Version::id).toList().indexOf(marker) + 1;
  }

  private static String text(@Nullable String given) {
    return requireNonNullElse(given, "");
  }

  private List<CommonPrefix> prefixes() {
    return items.stream()
        .filter(item -> item.version == null)
        .map(item -> SdkResponses.commonPrefix(item.key))
        .toList();
  }

  static ListObjectsV2Response objects(Store store, ListObjectsV2Request request) {
    String token = request.continuationToken();
    Listing page =
        new Listing(
            store,
            request.bucket(),
            text(request.prefix()),
            text(request.delimiter()),
            token == null
                ? text(request.startAfter())
                : new String(Base64.getUrlDecoder().decode(token), UTF_8),
            null,
            false,
            requireNonNullElse(request.maxKeys(), 1000));
    List<S3Object> objects = new ArrayList<>();
    for (Item item : page.items) {
      if (item.version != null) {
        objects.add(
            Attributes.fill(S3Object.builder(), item.version)
                .key(item.key)
                .size(item.version.bytes().size())
                .storageClass(Attributes.storageClass(item.version))
                .build());
      }
    }
    return ListObjectsV2Response.builder()
        .contents(objects)
        .commonPrefixes(page.prefixes())
        .isTruncated(page.isTruncated)
        .nextContinuationToken(
            page.isTruncated
                ? Base64.getUrlEncoder().encodeToString(page.last().key.getBytes(UTF_8))
                : null)
        .build();
  }

  private Item last() {
    return items.get(items.size() - 1);
  }

  static ListObjectVersionsResponse versions(Store store, ListObjectVersionsRequest request) {
    Listing page =
        new Listing(
            store,
            request.bucket(),
            text(request.prefix()),
            text(request.delimiter()),
            text(request.keyMarker()),
            request.versionIdMarker(),
            true,
            requireNonNullElse(request.maxKeys(), 1000));
    List<ObjectVersion> versions = new ArrayList<>();
    List<DeleteMarkerEntry> markers = new ArrayList<>();
    for (Item item : page.items) {
      Version version = item.version;
      if (version != null && version.isMarker()) {
        markers.add(
            Attributes.fill(DeleteMarkerEntry.builder(), version)
                .key(item.key)
                .versionId(version.id())
                .isLatest(item.isLatest)
                .build());
      } else if (version != null) {
        versions.add(
            Attributes.fill(ObjectVersion.builder(), version)
                .key(item.key)
                .versionId(version.id())
                .isLatest(item.isLatest)
                .size(version.bytes().size())
                .build());
      }
    }
    Optional<Item> last = page.isTruncated ? Optional.of(page.last()) : Optional.empty();
    return ListObjectVersionsResponse.builder()
        .versions(versions)
        .deleteMarkers(markers)
        .commonPrefixes(page.prefixes())
        .isTruncated(page.isTruncated)
        .nextKeyMarker(last.map(Item::key).orElse(null))
        .nextVersionIdMarker(last.map(Item::version).map(Version::id).orElse(null))
        .build();
  }
}
