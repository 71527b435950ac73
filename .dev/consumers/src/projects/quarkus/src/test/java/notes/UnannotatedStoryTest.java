package notes;

import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
class UnannotatedStoryTest extends Story {}
