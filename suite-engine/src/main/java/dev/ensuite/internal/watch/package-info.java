/** Watch mode: a JVM that watches the class path, and one that runs the tests. */
@NullMarked
package dev.ensuite.internal.watch;

import org.jspecify.annotations.NullMarked;
