package notes;

import io.micronaut.test.extensions.junit5.annotation.MicronautTest;

@MicronautTest(transactional = false)
class UnannotatedStoryCheck extends Story {}
