package dev.ensuite.helpers.http;

import java.net.http.HttpClient;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** The JVM's one generated certificate. Its key never leaves memory. */
record Tls(SSLSocketFactory serving, SSLContext trusting, HttpClient client, String pem) {
  private static final class Lazy {
    static final Tls INSTANCE = generate();
  }

  static Tls get() {
    return Lazy.INSTANCE;
  }

  private static Tls generate() {
    long now = System.currentTimeMillis();
    HeldCertificate certificate =
        new HeldCertificate.Builder()
            .commonName("Ensuite fake peer")
            .addSubjectAlternativeName("localhost")
            .addSubjectAlternativeName("127.0.0.1")
            .validityInterval(now - TimeUnit.HOURS.toMillis(1), now + TimeUnit.DAYS.toMillis(30))
            .build();
    SSLContext trusting =
        new HandshakeCertificates.Builder()
            .addTrustedCertificate(certificate.certificate())
            .build()
            .sslContext();
    SSLSocketFactory serving =
        new HandshakeCertificates.Builder().heldCertificate(certificate).build().sslSocketFactory();
    return new Tls(
        serving,
        trusting,
        Clients.builder().sslContext(trusting).build(),
        certificate.certificatePem());
  }
}
