package notes;

import dev.ensuite.helpers.quarkus.Sandbox;
import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.TestInstance;

@QuarkusTest
@Sandbox(steps = true)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StepsTest extends Story {}
