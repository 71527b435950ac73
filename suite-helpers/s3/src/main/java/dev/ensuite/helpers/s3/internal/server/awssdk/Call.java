package dev.ensuite.helpers.s3.internal.server.awssdk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Version;
import dev.ensuite.helpers.services.spi.Cell;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URLDecoder;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.gaul.s3proxy.blobstore.S3Exceptions;
import org.jspecify.annotations.Nullable;

/**
 * One request, and the store that it is for.
 *
 * @param path as it was sent
 */
public record Call(
    Cell<Store> cell, HttpServletRequest request, HttpServletResponse response, String path) {
  private static final String PART = "partNumber";

  private String segment(int index) {
    String[] segments = path.split("/", 3);
    return index < segments.length ? URLDecoder.decode(segments[index], UTF_8) : "";
  }

  public String bucket() {
    return segment(1);
  }

  public String key() {
    return segment(2);
  }

  public @Nullable String header(String name) {
    return request.getHeader(name);
  }

  Map<String, String> tags() {
    return Tags.fromHeader(header("x-amz-tagging"));
  }

  boolean readsAPart() {
    return request.getMethod().matches("GET|HEAD") && request.getParameter(PART) != null;
  }

  int part() {
    return Integer.parseInt(request.getParameter(PART));
  }

  /** S3Proxy reads no single part, so it is shown a request for a range. */
  public HttpServletRequest forProxy() {
    return new HttpServletRequestWrapper(request) {
      @Override
      public String getRequestURI() {
        return path;
      }

      @Override
      public @Nullable String getParameter(String name) {
        return name.equals(PART) && readsAPart() ? null : super.getParameter(name);
      }

      @Override
      public @Nullable String getHeader(String name) {
        return name.equalsIgnoreCase("Range") && readsAPart() && version().bytes().size() > 0
            ? "bytes=0-"
            : super.getHeader(name);
      }
    };
  }

  /** Returns what the request's path and query name. */
  public Version version() {
    return find(cell.get(), bucket(), key(), request.getParameter("versionId"));
  }

  /** Without an id, returns the newest version. A delete marker is an error. */
  static Version find(Store store, String bucket, String key, @Nullable String id) {
    Version found =
        store.versions(bucket, key).stream()
            .filter(version -> id == null || version.id().equals(id))
            .findFirst()
            .orElseThrow(
                () ->
                    id == null
                        ? S3Exceptions.noSuchKey(bucket, key, null)
                        : S3Exceptions.noSuchVersion(bucket, key, id, null));
    if (found.isMarker()) {
      throw id == null
          ? S3Exceptions.noSuchKeyDeleteMarker(bucket, key, found.id(), null)
          : new Refusal(405, "MethodNotAllowed", "That version is a delete marker.");
    }
    return found;
  }

  /** Changes a version where it is. */
  public void change(
      String bucket, String key, @Nullable String id, UnaryOperator<Version> change) {
    cell.update(
        store -> {
          String found = find(store, bucket, key, id).id();
          return store.withVersions(
              bucket,
              key,
              store.versions(bucket, key).stream()
                  .map(each -> each.id().equals(found) ? change.apply(each) : each)
                  .toList());
        });
  }
}
