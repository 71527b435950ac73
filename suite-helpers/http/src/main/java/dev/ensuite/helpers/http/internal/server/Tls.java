package dev.ensuite.helpers.http.internal.server;

import dev.ensuite.helpers.http.internal.client.Clients;
import dev.ensuite.helpers.services.spi.SelfSigned;
import java.io.IOException;
import java.net.http.HttpClient;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Base64;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The JVM's one generated certificate. Its key never leaves memory. */
public record Tls(SSLContext serving, SSLContext trusting, HttpClient client, String pem) {
  private static final class Lazy {
    static final Tls INSTANCE = generate();
  }

  public static Tls get() {
    return Lazy.INSTANCE;
  }

  private static Tls generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      KeyPair keys = generator.generateKeyPair();
      Certificate certificate = SelfSigned.forLoopback("CN=Ensuite fake peer", keys);

      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("peer", keys.getPrivate(), new char[0], new Certificate[] {certificate});
      KeyManagerFactory own =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      own.init(store, new char[0]);
      TrustManagerFactory trusted =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trusted.init(store);

      SSLContext serving = SSLContext.getInstance("TLS");
      serving.init(own.getKeyManagers(), null, null);
      SSLContext trusting = SSLContext.getInstance("TLS");
      trusting.init(null, trusted.getTrustManagers(), null);
      String lines =
          Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(certificate.getEncoded());
      return new Tls(
          serving,
          trusting,
          Clients.builder().sslContext(trusting).build(),
          "-----BEGIN CERTIFICATE-----\n" + lines + "\n-----END CERTIFICATE-----\n");
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("Cannot make the fake peer's certificate", e);
    }
  }
}
