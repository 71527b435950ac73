package alone;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.S3;
import java.io.InputStream;

class S3Test {
  S3 s3 = new S3().bucket("scans");

  @Test
  void works(TestScope t) throws Exception {
    s3.put(t, "scans", "k", "tea");
    try (InputStream object = s3.uri(t).resolve("/scans/k").toURL().openStream()) {
      t.check(() -> new String(object.readAllBytes(), UTF_8).equals("tea"));
    }
  }
}
