package storage;

import io.awspring.cloud.s3.S3Template;
import jakarta.annotation.PreDestroy;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.mail.SimpleMailMessage;
import org.springframework.mail.javamail.JavaMailSender;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

@SpringBootApplication
class Office {
  private final ExecutorService worker = Executors.newFixedThreadPool(1);

  @Autowired S3Template template;
  @Autowired JavaMailSender mailer;

  Office() {
    ((ThreadPoolExecutor) worker).prestartCoreThread();
  }

  void file(String name) {
    template.upload("papers", name, new ByteArrayInputStream(new byte[1]));
    SimpleMailMessage letter = new SimpleMailMessage();
    letter.setFrom("office@example.com");
    letter.setTo("clerk@example.com");
    letter.setSubject(name);
    letter.setText("It is filed.");
    mailer.send(letter);
  }

  List<String> filed() {
    return template.listObjects("papers", "").stream().map(each -> each.getFilename()).toList();
  }

  /** Builds a client that names nothing, long after the start. */
  static List<String> filedByDefault() {
    try (S3Client client = S3Client.create()) {
      return client.listObjectsV2(list -> list.bucket("papers")).contents().stream()
          .map(S3Object::key)
          .toList();
    }
  }

  List<String> filedByWorker() throws Exception {
    return worker.submit(Office::filedByDefault).get();
  }

  @PreDestroy
  void stop() {
    worker.shutdown();
  }
}
