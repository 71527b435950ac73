package dev.ensuite.helpers.http;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Replies in turn. The position is kept by the scope, so that tests do not use up each other's. */
final class Sequence implements Responder {
  private final List<Responder> replies;
  private final AtomicInteger outsideAPeer = new AtomicInteger();

  Sequence(List<Responder> replies) {
    this.replies = replies;
  }

  @Override
  public Reply respond(RecordedRequest request) throws Exception {
    int position =
        request.layer == null ? outsideAPeer.getAndIncrement() : request.layer.advance(this);
    return replies.get(Math.min(position, replies.size() - 1)).respond(request);
  }
}
