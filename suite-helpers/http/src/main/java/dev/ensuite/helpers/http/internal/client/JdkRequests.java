package dev.ensuite.helpers.http.internal.client;

import dev.ensuite.helpers.http.internal.message.Call;
import dev.ensuite.helpers.http.internal.message.Header;
import dev.ensuite.helpers.http.internal.message.Text;
import dev.ensuite.helpers.http.internal.message.Urls;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Locale;

/** Turns a call into a request of the JDK's client, which keeps some headers for itself. */
public final class JdkRequests {
  private JdkRequests() {}

  public static HttpRequest of(Call call, URI base, Duration timeout, boolean overASocket) {
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(Urls.below(base, call.url())).timeout(timeout);
    HttpRequest.BodyPublisher body =
        call.body().length == 0
            ? HttpRequest.BodyPublishers.noBody()
            : HttpRequest.BodyPublishers.ofByteArray(call.body());
    for (Header header : call.headers()) {
      String value = header.value();
      if (header.name().equalsIgnoreCase("Content-Length")) {
        if (!value.equals(Integer.toString(call.body().length))) {
          throw refusal(
              header,
              "the body has "
                  + call.body().length
                  + " bytes. Remove the header, and the client sets it.");
        }
      } else if (is(header, "Transfer-Encoding", "chunked")) {
        body =
            HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(call.body()));
      } else if (is(header, "Expect", "100-continue")) {
        builder.expectContinue(true);
      } else if (value.chars().anyMatch(c -> c > (overASocket ? 0x7e : 0xff))) {
        throw refusal(header, "the JDK's client sends only ASCII there. Percent-encode the value.");
      } else if (!is(header, "Connection", "keep-alive")
          && !is(header, "Host", base.getAuthority())) {
        add(builder, header);
      }
    }
    return builder.method(call.method(), body).build();
  }

  private static boolean is(Header header, String name, String value) {
    return header.name().equalsIgnoreCase(name) && header.value().equalsIgnoreCase(value);
  }

  private static void add(HttpRequest.Builder builder, Header header) {
    try {
      builder.header(header.name(), header.value());
    } catch (IllegalArgumentException e) {
      throw refusal(
          header,
          String.valueOf(e.getMessage()).contains("restricted")
              ? "the JDK's client sets it itself. Remove it, or run with"
                  + " -Djdk.httpclient.allowRestrictedHeaders="
                  + header.name().toLowerCase(Locale.ROOT)
                  + "."
              : "it has a control character.");
    }
  }

  private static IllegalArgumentException refusal(Header header, String why) {
    return new IllegalArgumentException(
        "Cannot send the header "
            + header.name()
            + ": "
            + Text.quoted(header.value())
            + ", as "
            + why);
  }
}
