package dev.ensuite.helpers.postgres.internal.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** What a client has logged in with, so that we can do so again in its place. */
final class Credentials {
  private static final int CLEAR = 3;
  private static final int MD5 = 5;
  private static final int SCRAM = 10;
  private static final int SCRAM_GOES_ON = 11;

  private final byte[] startup;
  private final String user;
  private volatile @Nullable String password;
  private volatile int method;

  /** {@code known} gives the password of a login that we have made. */
  Credentials(byte[] startup, Function<String, @Nullable String> known) {
    this.startup = startup;
    List<String> words =
        List.of(
            new String(startup, Integer.BYTES, startup.length - Integer.BYTES, UTF_8)
                .split("\0", -1));
    this.user = words.get(words.indexOf("user") + 1);
    this.password = known.apply(user);
  }

  void noteRequest(byte[] body) {
    method = method == 0 ? ByteBuffer.wrap(body).getInt() : method;
  }

  void noteAnswer(byte[] body) {
    if (method == CLEAR) {
      password = new String(body, 0, body.length - 1, UTF_8);
    }
  }

  boolean canRepeat() {
    return method == 0
        || (password != null && (method == CLEAR || method == MD5 || method == SCRAM));
  }

  /** Returns the new session's key for cancelling, which starts with its pid. */
  byte[] logIn(Pipe answers, DataOutputStream out) throws IOException {
    out.writeInt(Integer.BYTES + startup.length);
    out.write(startup);
    String first = "n=,r=" + Machine.password();
    byte[] key = {};
    while (true) {
      out.flush();
      Pipe.Message message = answers.read();
      if (message.type() == 'Z') {
        return key;
      } else if (message.type() == 'E') {
        throw new IOException(
            new String(message.head(), UTF_8).replaceFirst("(?s).*\0M([^\0]*).*", "$1"));
      } else if (message.type() == 'K') {
        key = message.head();
      } else if (message.type() == 'R') {
        byte[] answer =
            Actions.unchecked(
                "Cannot log in", () -> answer(ByteBuffer.wrap(message.head()), first));
        if (answer.length > 0) {
          Pipe.write(out, 'p', answer);
        }
      }
    }
  }

  private byte[] answer(ByteBuffer request, String first) throws GeneralSecurityException {
    String secret = Objects.toString(password, "");
    return switch (request.getInt()) {
      case CLEAR -> (secret + "\0").getBytes(UTF_8);
      case MD5 -> {
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        md5.update(
            HexFormat.of().formatHex(md5.digest((secret + user).getBytes(UTF_8))).getBytes(UTF_8));
        md5.update(request);
        yield ("md5" + HexFormat.of().formatHex(md5.digest()) + "\0").getBytes(UTF_8);
      }
      case SCRAM ->
          ("SCRAM-SHA-256\0\0\0\0" + (char) (first.length() + 3) + "n,," + first).getBytes(UTF_8);
      case SCRAM_GOES_ON -> proof(secret, first, UTF_8.decode(request).toString()).getBytes(UTF_8);
      default -> new byte[0];
    };
  }

  /** As RFC 5802 has it. The challenge is a nonce, a salt and a count of rounds. */
  private static String proof(String secret, String first, String challenge)
      throws GeneralSecurityException {
    String[] parts = challenge.split(",", -1);
    byte[] salted =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
            .generateSecret(
                new PBEKeySpec(
                    secret.toCharArray(),
                    Base64.getDecoder().decode(parts[1].substring(2)),
                    Integer.parseInt(parts[2].substring(2)),
                    256))
            .getEncoded();
    String last = "c=biws," + parts[0];
    byte[] key = hmac(salted, "Client Key");
    byte[] signature =
        hmac(
            MessageDigest.getInstance("SHA-256").digest(key), first + "," + challenge + "," + last);
    for (int i = 0; i < key.length; i++) {
      key[i] ^= signature[i];
    }
    return last + ",p=" + Base64.getEncoder().encodeToString(key);
  }

  private static byte[] hmac(byte[] key, String text) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    return mac.doFinal(text.getBytes(UTF_8));
  }
}
