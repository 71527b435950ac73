package dev.ensuite.helpers.s3.internal;

import dev.ensuite.helpers.s3.internal.model.Bucket;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the S3 endpoints in an application's configuration, and leads them all to ours. */
public record S3Properties(AppProperties own) {
  private static final String ANY = "ensuite";
  private static final String SDK = "software.amazon.awssdk.services.s3.S3Client";
  private static final String SPRING = "spring.cloud.aws.";
  private static final String QUARKUS = "quarkus.s3.";
  private static final String QUARKUS_ENDPOINT = QUARKUS + "endpoint-override";
  private static final String ENDPOINT = "[._-](endpoint|url|uri|endpoint[-_]?(url|uri|override))";

  /** Any client of the AWS SDK reads these before it asks a file, a container or EC2. */
  public static ServiceAddress address(URI server) {
    return ServiceAddress.of(server.toString())
        .login(ANY, ANY)
        .systemProperty("aws.endpointUrlS3", server.toString())
        .systemProperty("aws.disableEc2Metadata", "true")
        .systemProperty("aws.accessKeyId", ANY)
        .systemProperty("aws.secretAccessKey", ANY)
        .systemProperty(
            "aws.region",
            Stream.of(System.getProperty("aws.region"), System.getenv("AWS_REGION"))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("us-east-1"));
  }

  private List<String> endpointKeys() {
    boolean onlyS3 =
        Stream.of("sqs.Sqs", "sns.Sns", "dynamodb.DynamoDb", "ses.Ses", "kinesis.Kinesis")
            .noneMatch(
                other -> own.hasClass("software.amazon.awssdk.services." + other + "Client"));
    return Stream.of(
            List.of(SPRING + "s3.endpoint", QUARKUS_ENDPOINT),
            own.matching("(.*[._-])?(s3|minio)([._-].*)?" + ENDPOINT),
            own.matching(".*(storage|bucket).*[._-]endpoint([-_]?(url|uri|override))?"),
            onlyS3
                ? own.matching("(.*[._])?aws[._]endpoint([-_]?(url|override))?")
                : List.<String>of())
        .flatMap(List::stream)
        .distinct()
        .filter(key -> !key.matches("(?i).*(public|cdn|console|redirect|azure|gcs|gcp|google).*"))
        .filter(
            key ->
                (own.isUnreadable(key) && !key.startsWith("quarkus."))
                    || own.get(key).orElse("").matches("https?://[^/]+/?|[\\w-]+([.:][\\w-]+)+"))
        .toList();
  }

  Optional<String> server() {
    // Such a server is the tests' own, and LocalStack serves more than S3.
    boolean testsHaveOne =
        whileBuilding().isEmpty()
            && own.hasClass(
                "org.testcontainers.localstack.LocalStackContainer",
                "org.testcontainers.containers.localstack.LocalStackContainer",
                "com.adobe.testing.s3mock.S3MockApplication");
    if (testsHaveOne
        || !own.hasClass(SDK, "io.minio.MinioClient", "com.amazonaws.services.s3.AmazonS3")) {
      return Optional.empty();
    }
    return Optional.of(
        endpointKeys().stream()
            .flatMap(key -> own.get(key).stream())
            .map(url -> url.replaceFirst("^(https?://)?", "s3://"))
            .findFirst()
            .orElse("s3://amazonaws.com"));
  }

  private boolean isOnQuarkus() {
    return own.hasClass(
        "io.quarkiverse.amazon.s3.runtime.S3Recorder", "io.quarkus.amazon.s3.runtime.S3Recorder");
  }

  /** Quarkus starts LocalStack for a client with no endpoint. */
  Map<String, String> whileBuilding() {
    return isOnQuarkus() && own.get(QUARKUS_ENDPOINT).isEmpty()
        ? Map.of(QUARKUS_ENDPOINT, "http://127.0.0.1:0")
        : Map.of();
  }

  /** Returns the buckets that it names, which production has. */
  public List<String> buckets() {
    return own.matching(".*bucket.*").stream()
        .flatMap(key -> own.get(key).stream())
        .flatMap(names -> Stream.of(names.split("\\s*,\\s*", -1)))
        .filter(Bucket::isLegalName)
        .toList();
  }

  public Map<String, String> leadingTo(URI server) {
    Map<String, String> ours = new HashMap<>();
    for (String key : endpointKeys()) {
      ours.put(key, server.toString());
      // MinIO's client takes these apart from the endpoint.
      String stem = key.replaceFirst("(?i)" + ENDPOINT + "$", ".");
      Map.of(stem + "port", Integer.toString(server.getPort()), stem + "secure", "false")
          .forEach((beside, value) -> own.get(beside).ifPresent(any -> ours.put(beside, value)));
    }
    if (own.hasClass("io.awspring.cloud.s3.S3Template")) {
      ours.put(SPRING + "s3.endpoint", server.toString());
      ours.put(SPRING + "s3.accelerate-mode-enabled", "false");
      ours.put(SPRING + "s3.dualstack-enabled", "false");
      ours.put(SPRING + "region.instance-profile", "false");
      ours.put(SPRING + "credentials.instance-profile", "false");
      Stream.of("access-key", "secret-key")
          .map(part -> SPRING + "credentials." + part)
          .forEach(key -> ours.put(key, own.get(key).orElse(ANY)));
    }
    if (isOnQuarkus()) {
      ours.put(QUARKUS_ENDPOINT, server.toString());
      ours.put(QUARKUS + "aws.credentials.type", "system-property");
    }
    if (ours.isEmpty() && hasOnlyAnOldSdk()) {
      throw new IllegalStateException(
          "This version of the AWS SDK takes no endpoint from a system property, so its client"
              + " would reach AWS. Use 2.28 or later, or let the client take its endpoint from a"
              + " property such as s3.endpoint.");
    }
    return ours;
  }

  private boolean hasOnlyAnOldSdk() {
    return own.hasClass(SDK, "com.amazonaws.services.s3.AmazonS3")
        && !own.hasClass("software.amazon.awssdk.awscore.endpoint.AwsClientEndpointProvider");
  }
}
