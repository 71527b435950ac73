package dev.ensuite.helpers.http.internal.server;

import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Feed;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.stubs.Layer;
import java.util.concurrent.Callable;

/** Answers a request from its scope's stubs. */
final class Exchanges {
  private Exchanges() {}

  /** Answers on the connection's own thread if nothing can block it, and returns whether it has. */
  static boolean answerAtOnce(Incoming incoming, Layer<?> layer) {
    Request request;
    try {
      request = incoming.record(layer);
    } catch (IllegalArgumentException unreadable) {
      return false; // the other way reports it
    }
    Answer reply = layer.contract.isEmpty() ? layer.fixedReplyTo(request).orElse(null) : null;
    if (reply == null || !reply.delay().isZero() || !Outlet.takesAtOnce(reply)) {
      return false;
    }
    layer.record(request);
    incoming.outlet().send(reply, request.method().equals("HEAD"));
    incoming.outlet().finish(reply);
    return true;
  }

  static void answer(Incoming incoming, Layer<?> layer) {
    try {
      Answer reply = await(incoming, layer);
      if (reply.fault() == Answer.Fault.BEFORE_RESPONSE) {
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

  private static Answer await(Incoming incoming, Layer<?> layer) throws InterruptedException {
    layer.traffic.enter();
    try {
      Request request = incoming.record(layer);
      layer.record(request);
      Answer reply = replyTo(request, layer);
      return layer.traffic.pause(reply.delay()) ? reply : Answer.disconnect();
    } finally {
      layer.traffic.leave();
    }
  }

  private static Answer replyTo(Request request, Layer<?> layer) {
    Callable<Answer> respond =
        () -> {
          layer.contract.verify(request);
          Answer reply = layer.responderFor(request).answer(request);
          layer.contract.verify(request, reply);
          return reply;
        };
    try {
      return layer.scope.context().wrapCallable(respond).call();
    } catch (Throwable e) {
      if (!(e instanceof InterruptedException && layer.traffic.hasEnded())) {
        // A responder's own fatal has been counted as its cause, which error() then ignores.
        Throwable cause = e.getCause();
        layer.cannotAnswer(
            cause != null && layer.scope.stats().failures().contains(cause) ? cause : e);
      }
      return Answer.text(501, String.valueOf(e.getMessage()));
    }
  }

  private static void send(Answer reply, Incoming incoming, Layer<?> layer)
      throws InterruptedException {
    Outlet outlet = incoming.outlet();
    Feed stream = reply.stream();
    boolean headOnly = incoming.head().method().name().equals("HEAD");
    if (stream == null || headOnly) {
      outlet.send(reply, headOnly);
    } else {
      Feed.Client client = stream.connect();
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
