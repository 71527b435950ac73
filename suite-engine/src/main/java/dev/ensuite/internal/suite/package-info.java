/** Reads classes into suites and tests, and notes their mistakes. Runs no user code. */
@NullMarked
package dev.ensuite.internal.suite;

import org.jspecify.annotations.NullMarked;
