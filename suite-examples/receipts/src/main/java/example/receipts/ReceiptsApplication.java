package example.receipts;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Its clients name no endpoint and no login, as they would not on AWS. */
@SpringBootApplication
public class ReceiptsApplication {
  public static void main(String[] arguments) {
    SpringApplication.run(ReceiptsApplication.class, arguments);
  }

  @Bean
  S3Client s3() {
    return S3Client.create();
  }

  @Bean
  S3Presigner presigner() {
    return S3Presigner.create();
  }
}
