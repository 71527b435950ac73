package example.receipts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.S3;
import java.nio.file.Path;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

class WithoutSpringTest {
  S3 s3 = new S3().bucket("scans").bucket("forms", Path.of("src/test/forms"));

  @Test
  void storesAScan(TestScope t) {
    S3Client client =
        t.manage(
            S3Client.builder()
                .endpointOverride(s3.uri(t))
                .region(Region.EU_WEST_1)
                .credentialsProvider(() -> AwsBasicCredentials.create("any", "thing"))
                .build());
    s3.put(t, "scans", "old.txt", "tea");

    client.putObject(put -> put.bucket("scans").key("new.txt"), RequestBody.fromString("cake"));

    assertThat(s3.text(t, "scans", "new.txt")).isEqualTo("cake");
    assertThat(s3.changes(t).added("scans")).containsExactly("new.txt", "old.txt");
    assertThat(s3.keys(t, "forms")).containsExactly("order.txt");
  }
}
