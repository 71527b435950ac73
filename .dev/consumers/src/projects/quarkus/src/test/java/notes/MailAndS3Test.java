package notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.quarkus.Sandbox;
import dev.ensuite.helpers.s3.S3;
import io.quarkus.mailer.Mailer;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.RepeatedTest;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;

@QuarkusTest
@Sandbox
class MailAndS3Test {
  Mail mail;
  S3 s3;

  @Inject Mailer mailer;
  @Inject S3Client client;

  @RepeatedTest(2)
  void theApplicationsOwnClientsReachOurs(TestScope t) {
    client.putObject(put -> put.bucket("papers").key("k").ifNoneMatch("*"), RequestBody.empty());
    mailer.send(io.quarkus.mailer.Mail.withText("clerk@example.com", "filed", "Hello"));
    assertThat(mail.letters(t)).map(Letter::subject).containsExactly("filed");
    assertThat(s3.keys(t, "papers")).containsExactly("k");
  }
}
