package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.SelfSigned;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** The server's own certificate. Its key never leaves this JVM's memory. */
public record Certificate(X509Certificate x509, PrivateKey key) {
  public static final Certificate OURS =
      Actions.unchecked("Cannot make a certificate for STARTTLS", Certificate::make);

  private static Certificate make() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    KeyPair pair = generator.generateKeyPair();
    return new Certificate(
        (X509Certificate) SelfSigned.forLoopback("CN=Ensuite mail", pair), pair.getPrivate());
  }

  public SSLContext forServer() throws GeneralSecurityException, IOException {
    char[] none = {};
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, none);
    store.setKeyEntry("mail", key, none, new X509Certificate[] {x509});
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, none);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), new TrustManager[0], null);
    return context;
  }
}
