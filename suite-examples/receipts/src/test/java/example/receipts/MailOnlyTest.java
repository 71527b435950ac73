package example.receipts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.spring.Sandbox;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** It has no field for S3, and yet its application does not reach AWS. */
@SpringBootTest
@Sandbox
class MailOnlyTest {
  Mail mail;

  @Autowired Receipts receipts;

  @Test
  void theLinkLeadsToThisMachine(TestScope t) {
    assertThat(System.getProperty("aws.endpointUrlS3")).startsWith("http://127.0.0.1:");
    receipts.issue(9, "ada@example.com", "1 cup");
    assertThat(mail.await(t, 1).get(0).links().get(0)).hasHost("127.0.0.1");
  }
}
