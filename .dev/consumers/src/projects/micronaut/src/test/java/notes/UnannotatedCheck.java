package notes;

import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@MicronautTest(transactional = false)
@Execution(ExecutionMode.CONCURRENT)
class UnannotatedCheck extends Clean {}
