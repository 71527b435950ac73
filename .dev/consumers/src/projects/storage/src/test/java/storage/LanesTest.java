package storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.mail.Mail;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class LanesTest {
  private static final CyclicBarrier BOTH = new CyclicBarrier(2);

  Mail mail;
  @Autowired Office office;

  @RepeatedTest(4)
  void twoAtOnceSeeOnlyTheirOwn(RepetitionInfo repetition, TestScope t) throws Exception {
    String name = "paper " + repetition.getCurrentRepetition();
    office.file(name);
    BOTH.await(2, TimeUnit.MINUTES);
    assertThat(List.of(office.filed(), Office.filedByDefault(), office.filedByWorker()))
        .containsOnly(List.of(name));
    assertThat(mail.letters(t)).map(Letter::subject).containsExactly(name);
  }
}
