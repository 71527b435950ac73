package dev.ensuite.helpers.http.internal.client;

import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Reads a body until a deadline. A request's own timeout ends when the headers come. */
public final class BoundedBody implements HttpResponse.BodySubscriber<byte[]> {
  private final HttpResponse.BodySubscriber<byte[]> bytes =
      HttpResponse.BodySubscribers.ofByteArray();
  private final CompletableFuture<byte[]> body;

  public BoundedBody(long deadlineNanos) {
    body =
        bytes
            .getBody()
            .toCompletableFuture()
            .copy()
            .orTimeout(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  @Override
  public CompletionStage<byte[]> getBody() {
    return body;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // the caller gets the failure from getBody()
  public void onSubscribe(Flow.Subscription subscription) {
    bytes.onSubscribe(subscription);
    body.whenComplete(
        (whole, failure) -> {
          if (failure instanceof TimeoutException) {
            subscription.cancel();
          }
        });
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    bytes.onNext(buffers);
  }

  @Override
  public void onError(Throwable failure) {
    bytes.onError(failure);
  }

  @Override
  public void onComplete() {
    bytes.onComplete();
  }
}
