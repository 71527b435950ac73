package dev.ensuite.helpers.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import okhttp3.MultipartReader;
import okio.Buffer;

/** Reads the fields of a form body. */
final class Forms {
  private Forms() {}

  static List<String> values(RecordedMessage message, String name) {
    MediaType type = MediaType.of(message.headers());
    String boundary = type.parameters().get("boundary");
    if (boundary == null) {
      return Urls.values(message.text(), name, type.charset());
    }
    List<String> values = new ArrayList<>();
    try (MultipartReader parts =
        new MultipartReader(new Buffer().write(message.bytes()), boundary)) {
      for (MultipartReader.Part part = parts.nextPart(); part != null; part = parts.nextPart()) {
        if (name.equals(
            MediaType.parse(String.valueOf(part.headers().get("Content-Disposition")))
                .parameters()
                .get("name"))) {
          values.add(part.body().readUtf8());
        }
      }
    } catch (IOException e) {
      throw new AssertionError("The body is not a multipart form: " + e, e);
    }
    return values;
  }
}
