package dev.ensuite.helpers.s3.internal.server.awssdk;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.s3.internal.model.Blob;
import dev.ensuite.helpers.s3.internal.model.Content;
import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Upload;
import dev.ensuite.helpers.s3.internal.model.Version;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.gaul.s3proxy.blobstore.SdkResponses;
import org.gaul.s3proxy.blobstore.domain.MultipartUpload;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadResponse;
import software.amazon.awssdk.services.s3.model.CreateMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.Part;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;
import software.amazon.awssdk.services.s3.model.UploadPartResponse;

/** The part of the backend that has to do with multipart uploads. */
abstract class UploadBackend extends BucketBackend {
  UploadBackend(Call call) {
    super(call);
  }

  private static Optional<Upload> find(Store store, MultipartUpload named) {
    store.bucket(named.containerName());
    return Optional.ofNullable(store.uploads().get(named.containerName() + "/" + named.id()))
        .filter(upload -> upload.key().equals(named.blobName()));
  }

  private static Upload require(Store store, MultipartUpload named) {
    return find(store, named)
        .orElseThrow(() -> new Refusal(404, "NoSuchUpload", "There is no such upload."));
  }

  @Override
  public MultipartUpload initiateMultipartUpload(CreateMultipartUploadRequest request) {
    Store.checkKey(request.key());
    String id = Machine.password();
    Upload upload =
        new Upload(
            request.key(), Version.of(null, Attributes.of(request), call.tags()), new TreeMap<>());
    cell.update(store -> store.withUpload(request.bucket(), id, upload));
    return new MultipartUpload(id, request);
  }

  @Override
  public UploadPartResponse uploadMultipartPart(
      MultipartUpload named, UploadPartRequest request, InputStream body) {
    require(cell.get(), named);
    Blob part = Received.of(call, body, request.contentLength(), request.contentMD5()).blob();
    Store.update(
        cell,
        part,
        store ->
            store.withUpload(
                named.containerName(),
                named.id(),
                require(store, named).with(request.partNumber(), part)));
    return SdkResponses.uploadedPart(part.md5);
  }

  @Override
  public CompleteMultipartUploadResponse completeMultipartUpload(
      MultipartUpload named, CompleteMultipartUploadRequest request) {
    String bucket = request.bucket();
    Store after =
        cell.update(
            store -> {
              Upload upload = require(store, named);
              new Conditions(request.ifMatch(), request.ifNoneMatch())
                  .checkWrite(store, bucket, upload.key());
              Content content =
                  Content.ofParts(
                      request.multipartUpload().parts().stream()
                          .map(part -> requireNonNull(upload.parts().get(part.partNumber())))
                          .toList());
              Version begun = upload.begun();
              return store
                  .withUpload(bucket, named.id(), null)
                  .put(bucket, upload.key(), Version.of(content, begun.attributes(), begun.tags()));
            });
    return Attributes.fill(
            CompleteMultipartUploadResponse.builder(),
            Call.find(after, bucket, request.key(), null))
        .build();
  }

  @Override
  public void abortMultipartUpload(MultipartUpload named) {
    cell.update(
        store -> {
          require(store, named);
          return store.withUpload(named.containerName(), named.id(), null);
        });
  }

  /** S3Proxy answers a repeated completion itself, if it finds no part. */
  @Override
  public List<Part> listMultipartUpload(MultipartUpload named) {
    Store store = cell.get();
    if (call.request().getMethod().equals("POST") && find(store, named).isEmpty()) {
      return List.of();
    }
    Upload upload = require(store, named);
    return upload.parts().entrySet().stream()
        .map(
            part ->
                Part.builder()
                    .partNumber(part.getKey())
                    .size(part.getValue().size)
                    .eTag(part.getValue().md5)
                    .lastModified(upload.begun().modified())
                    .build())
        .toList();
  }

  @Override
  public List<software.amazon.awssdk.services.s3.model.MultipartUpload> listMultipartUploads(
      String bucket) {
    Store store = cell.get();
    store.bucket(bucket);
    return store
        .uploads()
        .under(bucket + "/", "")
        .map(
            each ->
                software.amazon.awssdk.services.s3.model.MultipartUpload.builder()
                    .key(each.getValue().key())
                    .uploadId(each.getKey().substring(bucket.length() + 1))
                    .initiated(each.getValue().begun().modified())
                    .build())
        .toList();
  }

  @Override
  public long getMinimumMultipartPartSize() {
    return 5 << 20;
  }
}
