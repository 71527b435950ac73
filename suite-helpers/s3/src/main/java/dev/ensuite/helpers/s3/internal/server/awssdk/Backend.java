package dev.ensuite.helpers.s3.internal.server.awssdk;

import dev.ensuite.helpers.s3.internal.model.Bucket;
import dev.ensuite.helpers.s3.internal.model.Content;
import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Version;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gaul.s3proxy.blobstore.S3Exceptions;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.CopyObjectResponse;
import software.amazon.awssdk.services.s3.model.DeleteObjectRequest;
import software.amazon.awssdk.services.s3.model.DeleteObjectResponse;
import software.amazon.awssdk.services.s3.model.DeleteObjectsRequest;
import software.amazon.awssdk.services.s3.model.DeleteObjectsResponse;
import software.amazon.awssdk.services.s3.model.DeletedObject;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectRequest;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.MetadataDirective;
import software.amazon.awssdk.services.s3.model.ObjectCannedACL;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;

/** The store of one request, as S3Proxy wants to see it. This part has to do with objects. */
public final class Backend extends UploadBackend {
  public Backend(Call call) {
    super(call);
  }

  /** The end is the position after the last byte. */
  private record Span(long start, long end) {}

  @Override
  public boolean supportsServerSideEncryption() {
    return true;
  }

  @Override
  public PutObjectResponse putBlob(PutObjectRequest request, InputStream body) {
    String bucket = request.bucket();
    String key = request.key();
    Store.checkKey(key);
    cell.get().bucket(bucket);
    Map<String, String> tags = call.tags();
    Received received = Received.of(call, body, request.contentLength(), request.contentMD5());
    Map<String, Object> attributes = Attributes.of(request);
    received
        .trailing()
        .forEach((kind, value) -> Attributes.metadata(attributes).put(kind.metadataKey(), value));
    Store after =
        Store.update(
            cell,
            received.blob(),
            store -> {
              new Conditions(request.ifMatch(), request.ifNoneMatch())
                  .checkWrite(store, bucket, key);
              return store.put(
                  bucket, key, Version.of(Content.of(received.blob()), attributes, tags));
            });
    return Attributes.fill(PutObjectResponse.builder(), Call.find(after, bucket, key, null))
        .build();
  }

  /** The copy has the very blobs of its source. */
  @Override
  public CopyObjectResponse copyBlob(CopyObjectRequest request) {
    String bucket = request.destinationBucket();
    String key = request.destinationKey();
    Conditions onSource =
        new Conditions(
            request.copySourceIfMatch(),
            request.copySourceIfNoneMatch(),
            request.copySourceIfModifiedSince(),
            request.copySourceIfUnmodifiedSince());
    Store after =
        cell.update(
            store -> {
              Version source =
                  Call.find(
                      store,
                      request.sourceBucket(),
                      request.sourceKey(),
                      request.sourceVersionId());
              if (!onSource.wants(source)) {
                throw Conditions.failed();
              }
              new Conditions(call.header("If-Match"), call.header("If-None-Match"))
                  .checkWrite(store, bucket, key);
              Version copy =
                  Version.of(
                      source.content(),
                      request.metadataDirective() == MetadataDirective.REPLACE
                          ? Attributes.of(request)
                          : source.attributes(),
                      "REPLACE".equals(call.header("x-amz-tagging-directive"))
                          ? call.tags()
                          : source.tags());
              String storage = call.header("x-amz-storage-class");
              return store.put(
                  bucket, key, storage == null ? copy : copy.with("StorageClass", storage));
            });
    Version copy = Call.find(after, bucket, key, null);
    return Attributes.fill(CopyObjectResponse.builder(), copy)
        .copySourceVersionId(request.sourceVersionId())
        .copyObjectResult(result -> Attributes.fill(result, copy))
        .build();
  }

  @Override
  public HeadObjectResponse blobMetadata(HeadObjectRequest request) {
    Version version = Call.find(cell.get(), request.bucket(), request.key(), request.versionId());
    Span span = span(version, null);
    return Attributes.fill(HeadObjectResponse.builder(), version)
        .contentLength(span.end - span.start)
        .build();
  }

  @Override
  public ResponseInputStream<GetObjectResponse> getBlob(GetObjectRequest request) {
    Version version = Call.find(cell.get(), request.bucket(), request.key(), request.versionId());
    Content content = version.bytes();
    if (!new Conditions(
            request.ifMatch(),
            request.ifNoneMatch(),
            request.ifModifiedSince(),
            request.ifUnmodifiedSince())
        .wants(version)) {
      throw S3Exceptions.fromStatusCode(304, '"' + content.etag() + '"', Map.of(), null);
    }
    Span span = span(version, request.range());
    return new ResponseInputStream<>(
        Attributes.fill(GetObjectResponse.builder(), version)
            .contentLength(span.end - span.start)
            .contentRange(
                request.range() == null
                    ? null
                    : "bytes " + span.start + "-" + (span.end - 1) + "/" + content.size())
            .build(),
        content.open(span.start, span.end),
        Duration.ZERO);
  }

  /** Also sets the headers of a read for which S3Proxy has no place. */
  private Span span(Version version, @Nullable String range) {
    Content content = version.bytes();
    long size = content.size();
    if (!version.tags().isEmpty()) {
      call.response().setIntHeader("x-amz-tagging-count", version.tags().size());
    }
    if (call.readsAPart()) {
      if (call.part() < 1 || call.part() > content.parts().size()) {
        throw new Refusal(416, "InvalidPartNumber", "The object has no such part.");
      }
      if (content.isMultipart()) {
        call.response().setIntHeader("x-amz-mp-parts-count", content.parts().size());
      }
      return new Span(content.sizeOfFirst(call.part() - 1), content.sizeOfFirst(call.part()));
    }
    if (range == null) {
      return new Span(0, size);
    }
    String[] ends = range.substring("bytes=".length()).split("-", 2);
    Span span =
        ends[0].isEmpty()
            ? new Span(Math.max(0, size - Long.parseLong(ends[1])), size)
            : new Span(
                Long.parseLong(ends[0]),
                ends[1].isEmpty() ? size : Math.min(size - 1, Long.parseLong(ends[1])) + 1);
    if (span.start >= span.end) {
      throw new Refusal(416, "InvalidRange", "The object has no byte in that range.");
    }
    return span;
  }

  @Override
  public DeleteObjectResponse removeBlob(DeleteObjectRequest request) {
    String bucket = request.bucket();
    String key = request.key();
    String id = request.versionId();
    DeleteObjectResponse.Builder response = DeleteObjectResponse.builder().versionId(id);
    cell.update(
        store -> {
          List<Version> versions = store.versions(bucket, key);
          Store.current(versions).ifPresent(new Conditions(request.ifMatch(), null)::wants);
          if (id == null && store.bucket(bucket).settings().containsKey(Bucket.VERSIONING)) {
            Store marked = store.put(bucket, key, Version.of(null, Map.of(), Map.of()));
            response.deleteMarker(true).versionId(marked.versions(bucket, key).get(0).id());
            return marked;
          }
          response.deleteMarker(
              versions.stream().anyMatch(each -> each.isMarker() && each.id().equals(id)));
          return store.withVersions(
              bucket,
              key,
              versions.stream().filter(each -> id != null && !each.id().equals(id)).toList());
        });
    return response.build();
  }

  /** S3Proxy would start ten threads for this. */
  @Override
  public DeleteObjectsResponse removeBlobs(DeleteObjectsRequest request) {
    List<DeletedObject> deleted = new ArrayList<>();
    for (ObjectIdentifier object : request.delete().objects()) {
      DeleteObjectResponse done = removeBlob(request.bucket(), object.key(), object.versionId());
      deleted.add(
          DeletedObject.builder()
              .key(object.key())
              .versionId(object.versionId())
              .deleteMarker(done.deleteMarker())
              .deleteMarkerVersionId(done.versionId())
              .build());
    }
    return DeleteObjectsResponse.builder().deleted(deleted).build();
  }

  @Override
  public ObjectCannedACL getBlobAccess(String bucket, String key) {
    return getBlobAccess(bucket, key, null);
  }

  @Override
  public ObjectCannedACL getBlobAccess(String bucket, String key, @Nullable String id) {
    return ObjectCannedACL.fromValue(
        Call.find(cell.get(), bucket, key, id)
            .attributes()
            .getOrDefault(Attributes.ACL, "private")
            .toString());
  }

  @Override
  public void setBlobAccess(String bucket, String key, ObjectCannedACL access) {
    setBlobAccess(bucket, key, access, null);
  }

  @Override
  public void setBlobAccess(
      String bucket, String key, ObjectCannedACL access, @Nullable String id) {
    call.change(bucket, key, id, version -> version.with(Attributes.ACL, access.toString()));
  }
}
