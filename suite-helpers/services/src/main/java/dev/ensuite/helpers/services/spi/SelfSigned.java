package dev.ensuite.helpers.services.spi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/**
 * Writes one X.509 certificate. The JDK has no public way, and a library for it is many megabytes.
 */
public final class SelfSigned {
  private static final byte[] ECDSA_WITH_SHA_256 =
      HexFormat.of().parseHex("300a06082a8648ce3d040302");
  private static final byte[] SUBJECT_ALT_NAME = HexFormat.of().parseHex("0603551d11");
  private static final byte[] VERSION_3 = HexFormat.of().parseHex("a003020102");
  private static final int INTEGER = 0x02;
  private static final int BIT_STRING = 0x03;
  private static final int OCTET_STRING = 0x04;
  private static final int UTC_TIME = 0x17;
  private static final int SEQUENCE = 0x30;
  private static final int DNS_NAME = 0x82;
  private static final int IP_ADDRESS = 0x87;
  private static final int EXTENSIONS = 0xa3;

  private SelfSigned() {}

  /**
   * Returns one for localhost and 127.0.0.1, which lasts 30 days.
   *
   * @param subject as in {@code CN=My server}
   * @param keys EC keys
   */
  public static Certificate forLoopback(String subject, KeyPair keys)
      throws GeneralSecurityException {
    byte[] name = new X500Principal(subject).getEncoded();
    Instant now = Instant.now();
    byte[] hosts =
        der(
            SEQUENCE,
            der(DNS_NAME, "localhost".getBytes(US_ASCII)),
            der(IP_ADDRESS, new byte[] {127, 0, 0, 1}));
    byte[] signed =
        der(
            SEQUENCE,
            VERSION_3,
            der(INTEGER, BigInteger.valueOf(now.toEpochMilli()).toByteArray()),
            ECDSA_WITH_SHA_256,
            name,
            der(
                SEQUENCE,
                time(now.minus(Duration.ofHours(1))),
                time(now.plus(Duration.ofDays(30)))),
            name,
            keys.getPublic().getEncoded(),
            der(
                EXTENSIONS,
                der(SEQUENCE, der(SEQUENCE, SUBJECT_ALT_NAME, der(OCTET_STRING, hosts)))));
    Signature signature = Signature.getInstance("SHA256withECDSA");
    signature.initSign(keys.getPrivate());
    signature.update(signed);
    byte[] whole =
        der(SEQUENCE, signed, ECDSA_WITH_SHA_256, der(BIT_STRING, new byte[1], signature.sign()));
    return CertificateFactory.getInstance("X.509")
        .generateCertificate(new ByteArrayInputStream(whole));
  }

  private static byte[] time(Instant moment) {
    return der(
        UTC_TIME,
        DateTimeFormatter.ofPattern("yyMMddHHmmss'Z'", Locale.ROOT)
            .format(moment.atOffset(ZoneOffset.UTC))
            .getBytes(US_ASCII));
  }

  /** A tag, a length below 65,536, and the parts. */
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
}
