package old;

import dev.ensuite.helpers.spring.Sandbox;

@Sandbox
class AnnotatedTest extends UnannotatedTest {}
