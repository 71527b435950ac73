package storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.adobe.testing.s3mock.testcontainers.S3MockContainer;
import java.net.HttpURLConnection;
import java.net.Socket;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.MinIOContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

@SpringBootTest
class ContainersTest {
  static final MinIOContainer MINIO =
      new MinIOContainer("minio/minio:RELEASE.2023-09-04T19-57-37Z");
  static final GenericContainer<?> MAILPIT =
      new GenericContainer<>("axllent/mailpit:v1.21")
          .withExposedPorts(1025, 8025)
          .waitingFor(Wait.forHttp("/livez").forPort(8025));

  static {
    MINIO.start();
    MAILPIT.start();
    try (S3Client client = client(MINIO.getS3URL())) {
      client.createBucket(create -> create.bucket("papers"));
      client.putObject(put -> put.bucket("papers").key("seed"), RequestBody.empty());
    }
  }

  @Autowired Office office;

  @DynamicPropertySource
  static void properties(DynamicPropertyRegistry registry) {
    registry.add("spring.cloud.aws.s3.endpoint", MINIO::getS3URL);
    registry.add("spring.mail.host", MAILPIT::getHost);
    registry.add("spring.mail.port", () -> MAILPIT.getMappedPort(1025));
  }

  private static S3Client client(String endpoint) {
    return S3Client.builder()
        .endpointOverride(URI.create(endpoint))
        .forcePathStyle(true)
        .region(Region.US_EAST_1)
        .credentialsProvider(() -> AwsBasicCredentials.create("any", "thing"))
        .build();
  }

  @RepeatedTest(3)
  void aDeclaredContainerIsRestored() {
    assertThat(office.filed()).containsExactly("seed");
    office.file("own");
    try (S3Client client = client(MINIO.getS3URL())) {
      assertThat(client.listObjectsV2(list -> list.bucket("papers")).keyCount()).isEqualTo(2);
    }
  }

  @Test
  void aWebApiSaysWhatToUse() throws Exception {
    URI api = URI.create("http://127.0.0.1:" + MAILPIT.getMappedPort(8025) + "/api/v1/messages");
    HttpURLConnection call = (HttpURLConnection) api.toURL().openConnection();
    assertThat(call.getResponseCode()).isEqualTo(501);
    assertThat(call.getErrorStream()).asString(UTF_8).contains("mail.await(t, 1)");
  }

  @Test
  void theOtherImagesAreServed() throws Exception {
    try (S3MockContainer mock = new S3MockContainer("4.11.0").withInitialBuckets("one,two")) {
      mock.start();
      try (S3Client client = client(mock.getHttpEndpoint())) {
        assertThat(client.listBuckets().buckets()).hasSize(2);
      }
    }
    for (var image :
        Map.of("mailhog/mailhog", 1025, "greenmail/standalone:2.1.0", 3025).entrySet()) {
      try (GenericContainer<?> server =
          new GenericContainer<>(image.getKey()).withExposedPorts(image.getValue())) {
        server.start();
        try (Socket socket = new Socket(server.getHost(), server.getFirstMappedPort())) {
          assertThat(socket.getInputStream().readNBytes(3)).asString().isEqualTo("220");
        }
      }
    }
  }
}
