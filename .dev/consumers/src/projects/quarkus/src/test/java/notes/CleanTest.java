package notes;

import dev.ensuite.helpers.quarkus.Sandbox;
import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
@Sandbox
class CleanTest extends Clean {}
