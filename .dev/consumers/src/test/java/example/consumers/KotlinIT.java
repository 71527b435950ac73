package example.consumers;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the real compiler makes of tests. */
@Tag("matrix")
class KotlinIT {
  @Test
  void eachFunctionThatIsATestRuns(@TempDir Path dir) throws Exception {
    Project.copy("kotlin", dir)
        .maven("test")
        .assertRed()
        .assertCases(
            Stream.of(
                    "theContextFollowsACoroutine=passed",
                    "failsInAChildCoroutine=error",
                    "skips=skipped",
                    "anExpressionBody$kotlin=passed",
                    "failsAsItsBodyIsALambda=error",
                    "failsAsItIsFalse=error",
                    "aCheckAndATaskTakeLambdas=passed",
                    "failsByACheckThatIsFalse=failure",
                    "failsByACoroutineThatNobodyAwaits=failure",
                    "testFailsAfterSuspending=error",
                    "testFailsInAnExpression=failure",
                    "testFailsBeforeItsValue=failure")
                .map(test -> "KotlinTest." + test)
                .toArray(String[]::new));
  }
}
