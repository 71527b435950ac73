package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.services.spi.Actions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Lets the JVM's default TLS context trust our {@link Certificate} too, so that a client needs no
 * change for STARTTLS. A context that the user has chosen, or that has keys, is left as it is.
 */
final class DefaultTrust implements X509TrustManager, AutoCloseable {
  private final SSLContext real = SSLContext.getDefault();
  private final SSLContext ours = SSLContext.getInstance("TLS");

  DefaultTrust() throws GeneralSecurityException {
    if (real.getProtocol().equals("Default")
        && System.getProperty("javax.net.ssl.keyStore") == null) {
      ours.init(null, new TrustManager[] {this}, null);
      SSLContext.setDefault(ours);
    }
  }

  private static X509TrustManager usual() {
    return Actions.unchecked(
        "Cannot read the trusted certificates",
        () -> {
          TrustManagerFactory factory =
              TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
          factory.init((KeyStore) null);
          return (X509TrustManager) factory.getTrustManagers()[0];
        });
  }

  /** The JDK goes on to check the host's name, as it does for any plain trust manager. */
  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    if (!chain[0].equals(Certificate.OURS.x509())) {
      usual().checkServerTrusted(chain, type);
    }
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    usual().checkClientTrusted(chain, type);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return usual().getAcceptedIssuers();
  }

  @Override
  public void close() throws GeneralSecurityException {
    if (SSLContext.getDefault() == ours) {
      SSLContext.setDefault(real);
    }
  }
}
