package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;

/** Answers a request from its scope's stubs. */
final class Exchanges {
  private Exchanges() {}

  /** Answers on the connection's own thread if nothing can block it, and returns whether it has. */
  static boolean answerAtOnce(Incoming incoming, Layer layer) {
    RecordedRequest request;
    try {
      request = incoming.record(layer);
    } catch (IllegalArgumentException unreadable) {
      return false; // the other way reports it
    }
    Reply reply =
        layer.server.contract().checks().isEmpty()
            ? layer.fixedReplyTo(request).orElse(null)
            : null;
    if (reply == null || !reply.delay.isZero() || !Outlet.takesAtOnce(reply)) {
      return false;
    }
    layer.record(request);
    incoming.outlet().send(reply, request.method().equals("HEAD"));
    incoming.outlet().finish(reply);
    return true;
  }

  static void answer(Incoming incoming, Layer layer) {
    try {
      Reply reply = await(incoming, layer);
      if (reply.fault == Reply.Fault.BEFORE_RESPONSE) {
        Outlet.drop(incoming.channel());
      } else {
        send(reply, incoming, layer);
      }
    } catch (InterruptedException scopeEnded) {
      Outlet.drop(incoming.channel());
    } catch (RuntimeException | Error e) {
      layer.scope.error(e);
      Outlet.drop(incoming.channel());
    }
  }

  private static Reply await(Incoming incoming, Layer layer) throws InterruptedException {
    layer.traffic.enter();
    try {
      RecordedRequest request = incoming.record(layer);
      layer.record(request);
      Reply reply = replyTo(request, layer);
      return layer.traffic.pause(reply.delay) ? reply : Reply.disconnect();
    } finally {
      layer.traffic.leave();
    }
  }

  private static Reply replyTo(RecordedRequest request, Layer layer) {
    Callable<Reply> respond =
        () -> {
          layer.server.contract().verify(request);
          Reply reply =
              requireNonNull(
                  layer.responderFor(request).respond(request),
                  () -> "The responder returned null for " + request);
          layer.server.contract().verify(request, reply);
          return reply;
        };
    try {
      return layer.scope.context().wrapCallable(respond).call();
    } catch (Throwable e) {
      if (!(e instanceof InterruptedException && layer.traffic.hasEnded())) {
        // A responder's own fatal has been counted as its cause, which error() then ignores.
        Throwable cause = e.getCause();
        layer.scope.error(
            cause != null && layer.scope.stats().failures().contains(cause) ? cause : e);
      }
      return Reply.text(501, String.valueOf(e.getMessage()));
    }
  }

  private static void send(Reply reply, Incoming incoming, Layer layer)
      throws InterruptedException {
    Outlet outlet = incoming.outlet();
    ReplyStream<?> stream = reply.stream;
    boolean headOnly = incoming.head().method().name().equals("HEAD");
    if (stream == null || headOnly) {
      outlet.send(reply, headOnly);
    } else {
      ReplyStream.Client client = stream.connect();
      layer.traffic.atEnd(() -> stream.disconnect(client));
      try {
        outlet.stream(reply, client);
      } finally {
        stream.disconnect(client);
      }
    }
    outlet.finish(reply);
  }
}
