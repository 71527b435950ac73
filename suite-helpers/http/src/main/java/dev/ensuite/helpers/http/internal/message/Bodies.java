package dev.ensuite.helpers.http.internal.message;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** How large a body may be, and how a compressed one is read. */
public final class Bodies {
  private static final int MEGABYTE = 1024 * 1024;

  public static final int LIMIT =
      (int) Math.min(256, Runtime.getRuntime().maxMemory() / 8 / MEGABYTE) * MEGABYTE;

  public static final String OVER_THE_LIMIT =
      "more than " + LIMIT / MEGABYTE + " MB. The limit is 256 MB, or an eighth of the heap.";

  private Bodies() {}

  /** Undoes gzip and deflate. Other codings stay as they are. */
  static byte[] decoded(byte[] body, HttpHeaders headers) {
    String[] codings =
        String.join(",", headers.allValues("Content-Encoding"))
            .toLowerCase(Locale.ROOT)
            .split(",", -1);
    byte[] content = body;
    for (int i = codings.length - 1; i >= 0 && content.length > 1; i--) {
      String coding = codings[i].strip();
      boolean gzip = List.of("gzip", "x-gzip").contains(coding);
      // A user may have unpacked it already, and handed it over with its headers.
      if (gzip ? content[0] == 0x1f : coding.equals("deflate")) {
        content = inflate(content, gzip);
      }
    }
    return content;
  }

  private static byte[] inflate(byte[] packed, boolean gzip) {
    // Some clients leave out the zlib header that "deflate" calls for.
    boolean hasHeader =
        (packed[0] & 0x0f) == 8 && ((packed[0] & 0xff) * 256 + (packed[1] & 0xff)) % 31 == 0;
    Inflater inflater = new Inflater(!hasHeader);
    InputStream source = new ByteArrayInputStream(packed);
    try (InputStream in =
        gzip ? new GZIPInputStream(source) : new InflaterInputStream(source, inflater)) {
      byte[] content = in.readNBytes(LIMIT + 1);
      if (content.length > LIMIT) {
        throw new AssertionError("The body unpacks to " + OVER_THE_LIMIT);
      }
      return content;
    } catch (IOException e) {
      throw new AssertionError(
          "The body is not in the "
              + (gzip ? "gzip" : "deflate")
              + " that its Content-Encoding names: "
              + e,
          e);
    } finally {
      inflater.end();
    }
  }
}
