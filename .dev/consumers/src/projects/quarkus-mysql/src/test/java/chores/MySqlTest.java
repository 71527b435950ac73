package chores;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.quarkus.Sandbox;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import org.junit.jupiter.api.RepeatedTest;

@QuarkusTest
@Sandbox
class MySqlTest {
  /** MySQL's way to ask for a shared lock is not MariaDB's. */
  @RepeatedTest(2)
  @Transactional
  void hibernateHasADialectThatWorks() {
    new Chore().persist();
    assertThat(Chore.findAll().withLock(LockModeType.PESSIMISTIC_READ).list()).hasSize(1);
  }
}
