package notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.micronaut.Sandbox;
import dev.ensuite.helpers.s3.S3;
import io.micronaut.email.Email;
import io.micronaut.email.EmailSender;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.RepeatedTest;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;

@MicronautTest
@Sandbox
class MailAndS3Test {
  Mail mail;
  S3 s3;

  @Inject EmailSender<?, ?> mailer;

  @RepeatedTest(2)
  void theApplicationsOwnClientsReachOurs(TestScope t) {
    try (S3Client client = S3Client.create()) {
      client.putObject(put -> put.bucket("papers").key("k").ifNoneMatch("*"), RequestBody.empty());
    }
    mailer.send(Email.builder().to("clerk@example.com").subject("filed").body("Hello"));
    assertThat(mail.letters(t)).map(Letter::subject).containsExactly("filed");
    assertThat(s3.keys(t, "papers")).containsExactly("k");
  }
}
