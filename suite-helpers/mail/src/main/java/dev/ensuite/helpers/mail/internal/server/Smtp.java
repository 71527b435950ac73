package dev.ensuite.helpers.mail.internal.server;

import dev.ensuite.helpers.mail.internal.Certificate;
import java.io.IOException;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.util.function.IntSupplier;
import org.subethamail.smtp.server.SMTPServer;

/** SubEtha's server on loopback. */
public final class Smtp implements IntSupplier, AutoCloseable {
  private static final int MOST_CONNECTIONS = 10_000;

  private final SMTPServer server;

  public Smtp() throws GeneralSecurityException, IOException {
    server =
        SMTPServer.port(0)
            .bindAddress(InetAddress.getByName("127.0.0.1"))
            .hostName("localhost")
            .softwareName("Ensuite")
            .serverThreadName("ensuite-mail")
            .backlog(512)
            .maxConnections(MOST_CONNECTIONS)
            .connectionTimeoutMs(0) // a scope's end closes its connections
            .maxMessageSize(Delivery.MOST_BYTES)
            .insertReceivedHeaders(false)
            .enableTLS()
            .startTlsSocketFactory(Certificate.OURS.forServer())
            .authenticationHandlerFactory(new AnyLogin())
            .messageHandlerFactory(Delivery::new)
            .build();
    server.start();
  }

  @Override
  public int getAsInt() {
    return server.getPortAllocated();
  }

  @Override
  public void close() {
    server.stop();
  }
}
