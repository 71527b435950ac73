package dev.ensuite.helpers.http.internal.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.internal.message.Message;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Urls;
import dev.ensuite.helpers.http.internal.message.Wire;
import dev.ensuite.helpers.http.internal.stubs.Layer;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A whole request as Netty has read it. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Incoming(Channel channel, HttpRequest head, HttpHeaders trailers, byte[] body) {
  private boolean isHttp2() {
    return channel instanceof Http2StreamChannel;
  }

  Outlet outlet() {
    return new Outlet(
        channel,
        head.protocolVersion().equals(HttpVersion.HTTP_1_1),
        !isHttp2() && !HttpUtil.isKeepAlive(head));
  }

  Request record(Layer<?> layer) {
    Map<String, List<String>> headers = new TreeMap<>();
    for (HttpHeaders fields : List.of(head.headers(), trailers)) {
      for (Map.Entry<String, String> field : fields) {
        String name = field.getKey().toLowerCase(Locale.ROOT);
        boolean addedByNetty =
            isHttp2() && (name.startsWith("x-http2-") || name.equals("transfer-encoding"));
        if (!addedByNetty) {
          headers.computeIfAbsent(name, key -> new ArrayList<>()).add(text(field.getValue()));
        }
      }
    }
    SslHandler tls = (isHttp2() ? channel.parent() : channel).pipeline().get(SslHandler.class);
    Wire wire =
        new Wire(
            isHttp2() ? "HTTP/2" : head.protocolVersion().text(),
            tls == null ? null : tls.engine().getSession().getProtocol());
    return new Request(
        head.method().name(),
        uri(tls == null ? "http" : "https"),
        new Message(headers, body, wire),
        layer::advance);
  }

  private URI uri(String scheme) {
    String target = Urls.legal(text(head.uri()));
    if (target.matches("(?i)https?://[^/?].*")) {
      return URI.create(target); // as to a proxy
    }
    String host = head.headers().get("Host", "");
    return URI.create(
        scheme
            + "://"
            + (host.matches("([\\w.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?")
                ? host
                : "127.0.0.1:" + ((InetSocketAddress) channel.localAddress()).getPort())
            + (target.startsWith("/") ? target : "/"));
  }

  /** Netty gives a character for each byte. Clients send UTF-8 or Latin-1, and do not say which. */
  private static String text(String bytes) {
    String decoded = new String(bytes.getBytes(ISO_8859_1), UTF_8);
    return decoded.indexOf('\uFFFD') < 0 ? decoded : bytes;
  }
}
