package storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Shared;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.s3.S3;
import dev.ensuite.helpers.sandbox.LiveApp;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(EnsuiteExtension.class)
class LiveTest {
  static final Map<URI, Office> OFFICES = new ConcurrentHashMap<>();

  @Shared static Mail mail = new Mail();
  @Shared static S3 s3 = new S3().bucket("papers");

  @Shared
  static LiveApp live =
      LiveApp.of(
          app -> {
            ConfigurableApplicationContext context =
                SpringApplication.run(
                    Office.class,
                    "--spring.mail.protocol=smtp",
                    "--spring.mail.port=" + mail.uri(app).getPort(),
                    "--spring.cloud.aws.s3.endpoint=" + s3.uri(app),
                    "--spring.cloud.aws.region.static=eu-west-1",
                    "--spring.cloud.aws.credentials.access-key=any",
                    "--spring.cloud.aws.credentials.secret-key=thing");
            OFFICES.put(s3.uri(app), app.manage(context).getBean(Office.class));
            return s3.uri(app);
          });

  @RepeatedTest(3)
  void eachTestHasItsOwn(TestScope t) {
    OFFICES.get(live.url(t)).file(t.name());
    assertThat(s3.keys(t, "papers")).containsExactly(t.name());
    assertThat(mail.letters(t)).map(Letter::subject).containsExactly(t.name());
  }
}
