package dev.ensuite.helpers.http;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.helpers.http.internal.message.Text;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server-sent event, for a {@link ReplyStream}. Immutable. */
public final class ServerEvent {
  private final String fields;

  private ServerEvent(String fields) {
    this.fields = fields;
  }

  /** An event with this data, which may have several lines. */
  public static ServerEvent data(String data) {
    return new ServerEvent(lines("data: ", data));
  }

  /** A comment, which clients ignore. */
  public static ServerEvent comment(String text) {
    return new ServerEvent(lines(": ", text));
  }

  /** Adds the id, which must be one line. */
  @CheckReturnValue
  public ServerEvent id(String id) {
    return new ServerEvent("id: " + Text.oneLine("id", id) + "\n" + fields);
  }

  /** Adds the event's type, which must be one line. */
  @CheckReturnValue
  public ServerEvent event(String type) {
    return new ServerEvent("event: " + Text.oneLine("event type", type) + "\n" + fields);
  }

  /** Adds the time that the client should wait before it reconnects. */
  @CheckReturnValue
  public ServerEvent retry(Duration time) {
    return new ServerEvent("retry: " + time.toMillis() + "\n" + fields);
  }

  private static String lines(String prefix, String text) {
    return Stream.of(text.split("\r\n|\r|\n", -1))
        .map(line -> prefix + line + "\n")
        .collect(Collectors.joining());
  }

  /** Returns the event as it is sent. */
  @Override
  public String toString() {
    return fields + "\n";
  }
}
