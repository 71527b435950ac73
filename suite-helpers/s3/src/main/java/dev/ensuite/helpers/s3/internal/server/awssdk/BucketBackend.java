package dev.ensuite.helpers.s3.internal.server.awssdk;

import dev.ensuite.helpers.s3.internal.model.Bucket;
import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.services.spi.Cell;
import org.gaul.s3proxy.blobstore.BlobStore;
import org.gaul.s3proxy.blobstore.S3Exceptions;
import org.gaul.s3proxy.blobstore.SdkResponses;
import software.amazon.awssdk.services.s3.model.BucketCannedACL;
import software.amazon.awssdk.services.s3.model.CreateBucketRequest;
import software.amazon.awssdk.services.s3.model.CreateBucketResponse;
import software.amazon.awssdk.services.s3.model.GetBucketVersioningRequest;
import software.amazon.awssdk.services.s3.model.GetBucketVersioningResponse;
import software.amazon.awssdk.services.s3.model.HeadBucketRequest;
import software.amazon.awssdk.services.s3.model.HeadBucketResponse;
import software.amazon.awssdk.services.s3.model.ListBucketsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectVersionsRequest;
import software.amazon.awssdk.services.s3.model.ListObjectVersionsResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.PutBucketVersioningRequest;
import software.amazon.awssdk.services.s3.model.PutBucketVersioningResponse;

/** The part of the backend that has to do with buckets. */
abstract class BucketBackend implements BlobStore {
  final Call call;
  final Cell<Store> cell;

  BucketBackend(Call call) {
    this.call = call;
    this.cell = call.cell();
  }

  private void set(String bucket, String setting, String value) {
    cell.update(store -> store.withBucket(bucket, store.bucket(bucket).with(setting, value)));
  }

  @Override
  public ListBucketsResponse list() {
    return ListBucketsResponse.builder()
        .buckets(
            cell.get()
                .buckets()
                .under("", "")
                .map(each -> SdkResponses.bucket(each.getKey(), each.getValue().created()))
                .toList())
        .build();
  }

  @Override
  public ListObjectsV2Response list(ListObjectsV2Request request) {
    return Listing.objects(cell.get(), request);
  }

  @Override
  public ListObjectVersionsResponse listVersions(ListObjectVersionsRequest request) {
    return Listing.versions(cell.get(), request);
  }

  /** An application that asks is told that an implied bucket is missing, so that it sets it up. */
  @Override
  public HeadBucketResponse headBucket(HeadBucketRequest request) {
    if (cell.get().buckets().get(request.bucket()) == null) {
      throw S3Exceptions.noSuchBucket(request.bucket(), null);
    }
    return HeadBucketResponse.builder().build();
  }

  @Override
  public CreateBucketResponse createContainer(CreateBucketRequest request) {
    String name = request.bucket();
    if (!Bucket.isLegalName(name)) {
      throw new Refusal(400, "InvalidBucketName", "The bucket's name is not valid.");
    }
    cell.update(
        store -> {
          if (store.buckets().get(name) != null) {
            throw S3Exceptions.bucketAlreadyOwnedByYou(name);
          }
          return store.withBucket(name, Bucket.fresh().with(Attributes.ACL, request.aclAsString()));
        });
    return CreateBucketResponse.builder().build();
  }

  @Override
  public void deleteBucket(String name) {
    cell.update(
        store -> {
          if (store.objects().under(name + "/", "").findAny().isPresent()) {
            throw S3Exceptions.bucketNotEmpty(name);
          }
          Store left = store;
          for (var upload : listMultipartUploads(name)) {
            left = left.withUpload(name, upload.uploadId(), null);
          }
          return left.withBucket(name, null);
        });
  }

  @Override
  public BucketCannedACL getContainerAccess(String bucket) {
    return BucketCannedACL.fromValue(
        cell.get().bucket(bucket).settings().getOrDefault(Attributes.ACL, "private"));
  }

  @Override
  public void setContainerAccess(String bucket, BucketCannedACL access) {
    set(bucket, Attributes.ACL, access.toString());
  }

  @Override
  public boolean supportsVersioning() {
    return true;
  }

  @Override
  public GetBucketVersioningResponse getBucketVersioning(GetBucketVersioningRequest request) {
    return GetBucketVersioningResponse.builder()
        .status(cell.get().bucket(request.bucket()).settings().get(Bucket.VERSIONING))
        .build();
  }

  @Override
  public PutBucketVersioningResponse putBucketVersioning(PutBucketVersioningRequest request) {
    set(request.bucket(), Bucket.VERSIONING, request.versioningConfiguration().statusAsString());
    return PutBucketVersioningResponse.builder().build();
  }
}
