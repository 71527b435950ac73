package dev.ensuite.helpers.http.internal.message;

import java.net.URI;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A request as it was received or sent. Safe on any thread. */
public final class Request {
  private final String method;
  private final URI uri;
  private final Message message;
  private final @Nullable ToIntFunction<Object> positions;
  private @Nullable Object view;

  /** {@code positions} is of the fake peer's scope that it arrived in, if it came to one. */
  public Request(
      String method, URI uri, Message message, @Nullable ToIntFunction<Object> positions) {
    this.method = method;
    this.uri = uri;
    this.message = message;
    this.positions = positions;
  }

  public String method() {
    return method;
  }

  public URI uri() {
    return uri;
  }

  public Message message() {
    return message;
  }

  /** Returns its scope's position in a sequence of replies, and moves that on. */
  public OptionalInt advance(Object sequence) {
    return positions == null ? OptionalInt.empty() : OptionalInt.of(positions.applyAsInt(sequence));
  }

  /** Returns the one object by which users know it. */
  public synchronized Object view(Function<Request, Object> make) {
    view = view == null ? make.apply(this) : view;
    return view;
  }

  @Override
  public String toString() {
    return method
        + " "
        + uri.getRawPath()
        + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
  }
}
