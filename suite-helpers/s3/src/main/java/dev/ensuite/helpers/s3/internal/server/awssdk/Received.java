package dev.ensuite.helpers.s3.internal.server.awssdk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ensuite.helpers.s3.internal.model.Blob;
import dev.ensuite.helpers.s3.internal.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CheckedInputStream;
import org.gaul.s3proxy.checksum.FlexChecksum;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.checksums.SdkChecksum;

/**
 * A body that is on disk and has been checked.
 *
 * @param trailing the checksum that has come after it, if one has
 */
record Received(Blob blob, Map<FlexChecksum, String> trailing) {
  static Received of(Call call, InputStream body, long length, @Nullable String md5) {
    Blob.checkSize(length);
    FlexChecksum kind =
        Optional.ofNullable(call.header("x-amz-trailer"))
            .map(FlexChecksum::fromHeaderName)
            .orElse(null);
    SdkChecksum sum = kind == null ? null : kind.newChecksum();
    try {
      Blob blob =
          Blob.write(
              call.cell().get().folder(), sum == null ? body : new CheckedInputStream(body, sum));
      try {
        if (blob.size != length) {
          throw new Refusal(400, "IncompleteBody", "The body is not as long as it was said to be.");
        }
        check(md5 == null || md5.equals(base64(HexFormat.of().parseHex(blob.md5))));
        if (kind == null || sum == null) {
          return new Received(blob, Map.of());
        }
        // S3Proxy stops at the last byte of the content, so the trailer is still to be read.
        String value = base64(sum.getChecksumBytes());
        String rest = new String(call.request().getInputStream().readNBytes(4096), US_ASCII);
        check(length == 0 || rest.contains(value));
        call.response().setHeader(kind.header(), value);
        return new Received(blob, Map.of(kind, value));
      } catch (IOException | RuntimeException e) {
        blob.delete();
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  private static void check(boolean matches) {
    if (!matches) {
      throw new Refusal(400, "BadDigest", "The body does not have the checksum that came with it.");
    }
  }
}
