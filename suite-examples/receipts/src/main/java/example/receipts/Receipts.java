package example.receipts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URL;
import java.time.Duration;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.mail.MailException;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.MimeMessageHelper;
import org.springframework.stereotype.Service;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Stores an order's receipt, and mails it with a link. */
@Service
class Receipts {
  private static final int ATTEMPTS = 3;

  private final S3Client s3;
  private final S3Presigner presigner;
  private final JavaMailSender mailer;
  private final String bucket;

  Receipts(
      S3Client s3,
      S3Presigner presigner,
      JavaMailSender mailer,
      @Value("${receipts.bucket}") String bucket) {
    this.s3 = s3;
    this.presigner = presigner;
    this.mailer = mailer;
    this.bucket = bucket;
  }

  void issue(int order, String buyer, String items) {
    String key = order + ".txt";
    s3.putObject(put -> put.bucket(bucket).key(key), RequestBody.fromString(items));
    URL link =
        presigner
            .presignGetObject(
                sign ->
                    sign.signatureDuration(Duration.ofDays(1))
                        .getObjectRequest(get -> get.bucket(bucket).key(key)))
            .url();
    for (int attempt = 1; ; attempt++) {
      try {
        mailer.send(
            message -> {
              MimeMessageHelper letter = new MimeMessageHelper(message, true, "UTF-8");
              letter.setFrom("shop@example.com");
              letter.setTo(buyer);
              letter.setSubject("Your order " + order);
              letter.setText("Thank you. Your receipt is at " + link + ".");
              letter.addAttachment(key, new ByteArrayResource(items.getBytes(UTF_8)));
            });
        return;
      } catch (MailException failed) {
        if (attempt == ATTEMPTS) {
          throw failed;
        }
      }
    }
  }
}
