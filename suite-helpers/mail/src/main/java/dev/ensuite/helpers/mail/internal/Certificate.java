package dev.ensuite.helpers.mail.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ensuite.helpers.services.spi.Actions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/**
 * The server's own certificate, for 127.0.0.1 and localhost. Its key never leaves this JVM's
 * memory. The JDK has no API that makes one, so this writes the few fields of X.509 in DER.
 */
public record Certificate(X509Certificate x509, PrivateKey key) {
  public static final Certificate OURS =
      Actions.unchecked("Cannot make a certificate for STARTTLS", Certificate::make);

  private static final int SEQUENCE = 0x30;

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static byte[] der(int tag, byte[]... parts) {
    int length = Stream.of(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xff) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7f) {
      out.write(0x81);
    }
    out.write(length);
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  private static byte[] time(int daysFromNow) {
    return der(
        0x18,
        DateTimeFormatter.ofPattern("uuuuMMddHHmmss'Z'", Locale.ROOT)
            .format(Instant.now().plus(Duration.ofDays(daysFromNow)).atOffset(ZoneOffset.UTC))
            .getBytes(US_ASCII));
  }

  private static Certificate make() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    KeyPair pair = generator.generateKeyPair();
    byte[] localhost = "localhost".getBytes(US_ASCII);
    byte[] ecdsaWithSha256 = der(SEQUENCE, hex("06082a8648ce3d040302"));
    byte[] commonName =
        der(SEQUENCE, der(0x31, der(SEQUENCE, hex("0603550403"), der(0x0c, localhost))));
    byte[] otherNames =
        der(
            SEQUENCE,
            hex("0603551d11"),
            der(0x04, der(SEQUENCE, der(0x82, localhost), der(0x87, hex("7f000001")))));
    byte[] version3AndSerial1 = hex("a003020102020101");
    byte[] signed =
        der(
            SEQUENCE,
            version3AndSerial1,
            ecdsaWithSha256,
            commonName,
            der(SEQUENCE, time(-1), time(365)),
            commonName,
            pair.getPublic().getEncoded(),
            der(0xa3, der(SEQUENCE, otherNames)));
    Signature signer = Signature.getInstance("SHA256withECDSA");
    signer.initSign(pair.getPrivate());
    signer.update(signed);
    byte[] whole = der(SEQUENCE, signed, ecdsaWithSha256, der(0x03, new byte[1], signer.sign()));
    return new Certificate(
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(whole)),
        pair.getPrivate());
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
