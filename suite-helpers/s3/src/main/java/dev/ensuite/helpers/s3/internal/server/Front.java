package dev.ensuite.helpers.s3.internal.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.s3.internal.model.Refusal;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.server.awssdk.Backend;
import dev.ensuite.helpers.s3.internal.server.awssdk.Call;
import dev.ensuite.helpers.s3.internal.server.awssdk.Tags;
import dev.ensuite.helpers.services.spi.Cell;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.gaul.s3proxy.AccessGrant;
import org.gaul.s3proxy.CrossOriginResourceSharing;
import org.gaul.s3proxy.S3ProxyHandler;
import org.gaul.s3proxy.auth.AuthenticationType;
import org.gaul.s3proxy.blobstore.BlobStore;
import org.gaul.s3proxy.blobstore.S3Exceptions;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.exception.AwsServiceException;

/** Gives each request to S3Proxy, with the store of the test that it comes from. */
final class Front extends HttpServlet {
  /** For what S3Proxy holds in the heap: a document, a chunk, or a body of unknown length. */
  private static final int MOST_IN_HEAP = 32 << 20;

  private static final ThreadLocal<@Nullable BlobStore> BACKEND = new ThreadLocal<>();

  private final transient S3ProxyHandler proxy;

  Front() {
    // It wants a store of its own, and asks only the locator for one.
    BlobStore unused =
        (BlobStore)
            java.lang.reflect.Proxy.newProxyInstance(
                Front.class.getClassLoader(),
                new Class<?>[] {BlobStore.class},
                (self, method, arguments) -> {
                  throw new UnsupportedOperationException(method.getName());
                });
    proxy =
        new S3ProxyHandler(
            unused,
            AuthenticationType.NONE,
            null,
            null,
            null,
            Long.MAX_VALUE,
            MOST_IN_HEAP,
            MOST_IN_HEAP,
            true,
            new CrossOriginResourceSharing(),
            null,
            Integer.MAX_VALUE);
    proxy.setBlobStoreLocator(
        (identity, bucket, key) -> AccessGrant.anonymous(requireNonNull(BACKEND.get())));
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String path = Http.pathOf(request);
    if (path.matches("/minio/health/\\w+|/favicon.ico")) {
      return; // what waits for a container asks these
    }
    try {
      Cell<Store> cell =
          Cell.<Store>ofConnection(request.getLocalPort(), request.getRemotePort())
              .orElseThrow(
                  () -> new Refusal(403, "AccessDenied", "This connection belongs to no test."));
      Call call = new Call(cell, request, response, path);
      if (!new Settings(call).answer()) {
        BACKEND.set(new Backend(call));
        HttpServletRequest shown = call.forProxy();
        proxy.doHandle(shown, shown, response, request.getInputStream(), null);
      }
    } catch (IOException | RuntimeException e) {
      if (response.isCommitted()) {
        throw e;
      }
      refuse(response, e);
    } finally {
      BACKEND.remove();
    }
  }

  private static void refuse(HttpServletResponse response, Exception failure) throws IOException {
    Refusal refusal =
        new Refusal(
            failure instanceof UnsupportedOperationException ? 501 : 400,
            failure instanceof UnsupportedOperationException ? "NotImplemented" : "InvalidRequest",
            failure.toString());
    response.reset();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal ours) {
        refusal = ours;
        break;
      } else if (cause instanceof AwsServiceException theirs) {
        Optional.ofNullable(S3Exceptions.httpResponse(theirs))
            .ifPresent(
                http ->
                    http.forEachHeader((name, values) -> response.setHeader(name, values.get(0))));
        refusal =
            new Refusal(
                theirs.statusCode(),
                requireNonNullElse(S3Exceptions.errorCode(theirs), "InvalidRequest"),
                requireNonNullElse(theirs.awsErrorDetails().errorMessage(), ""));
        break;
      }
    }
    response.setStatus(refusal.status);
    if (refusal.status != HttpServletResponse.SC_NOT_MODIFIED) {
      Settings.send(
          response,
          "<Error><Code>"
              + refusal.code
              + "</Code><Message>"
              + Tags.escape(requireNonNull(refusal.getMessage()))
              + "</Message></Error>");
    }
  }
}
