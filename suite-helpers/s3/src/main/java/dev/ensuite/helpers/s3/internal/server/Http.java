package dev.ensuite.helpers.s3.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.Actions;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HexFormat;
import java.util.function.IntSupplier;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.http.HttpCompliance;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.internal.HttpConnection;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Jetty on loopback, with S3Proxy behind it. */
public final class Http implements IntSupplier, AutoCloseable {
  private static final int MOST_THREADS = 1000;

  private final Server server = new Server(new QueuedThreadPool(MOST_THREADS, 4));
  private final ServerConnector connector;

  /**
   * Jetty would refuse or tidy a path with {@code ..}, {@code //} or {@code %00}, which are fine in
   * a key. So it sees each path in hexadecimal digits.
   */
  private static final class AnyPath extends HttpConnectionFactory {
    AnyPath(HttpConfiguration configuration) {
      super(configuration);
    }

    @Override
    public Connection newConnection(Connector connector, EndPoint endPoint) {
      return configure(
          new HttpConnection(getHttpConfiguration(), connector, endPoint) {
            @Override
            protected HttpStreamOverHTTP1 newHttpStream(
                String method, String uri, HttpVersion version) {
              String path = uri.split("\\?", 2)[0];
              String hidden = HexFormat.of().formatHex(path.getBytes(UTF_8));
              return super.newHttpStream(
                  method, "/" + hidden + uri.substring(path.length()), version);
            }
          },
          connector,
          endPoint);
    }
  }

  static String pathOf(HttpServletRequest request) {
    return new String(HexFormat.of().parseHex(request.getRequestURI().substring(1)), UTF_8);
  }

  public Http() throws Exception {
    HttpConfiguration http = new HttpConfiguration();
    http.setHttpCompliance(HttpCompliance.LEGACY);
    http.setHeaderCacheCaseSensitive(true);
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(32 << 10);
    http.setFormEncodedMethods(); // a body is an object, whatever its type
    connector = new ServerConnector(server, 1, 1, new AnyPath(http));
    connector.setHost("127.0.0.1");
    connector.setAcceptQueueSize(512);
    connector.setIdleTimeout(0); // a scope's end closes its connections
    server.addConnector(connector);
    ServletContextHandler context = new ServletContextHandler();
    context.addServlet(new ServletHolder(new Front()), "/*");
    server.setHandler(context);
    server.start();
  }

  @Override
  public int getAsInt() {
    return connector.getLocalPort();
  }

  @Override
  public void close() {
    Actions.unchecked(
        "Cannot stop the S3 server",
        () -> {
          server.stop();
          return server;
        });
  }
}
