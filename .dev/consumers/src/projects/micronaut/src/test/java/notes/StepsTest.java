package notes;

import dev.ensuite.helpers.micronaut.Sandbox;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import org.junit.jupiter.api.TestInstance;

@MicronautTest(transactional = false)
@Sandbox(steps = true)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StepsTest extends Story {}
