package notes;

import dev.ensuite.helpers.micronaut.Sandbox;
import io.micronaut.context.annotation.Property;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;

/** It and FieldsTest would meet in JCache's one manager. */
@MicronautTest(transactional = false)
@Sandbox
@Property(name = "cached", value = "true")
class CachedTest extends Clean {}
