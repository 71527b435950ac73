package alone;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.Sandbox;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** Spring itself is the user's, and here it is all that there is: no web, JDBC or Mockito. */
@SpringBootTest(classes = StringBuilder.class)
@Sandbox
class SpringTest {
  @Autowired StringBuilder bean;

  @dev.ensuite.Test
  void works(TestScope t) {
    t.check(() -> bean.isEmpty());
  }
}
