package notes;

import io.quarkus.test.junit.QuarkusTest;

@QuarkusTest
class UnannotatedCheck extends Clean {}
