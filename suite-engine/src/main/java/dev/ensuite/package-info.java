/**
 * Everything needed to write suites and helpers. Start at {@link dev.ensuite.TestSuite}, {@link
 * dev.ensuite.Helper} and {@link dev.ensuite.TestScope}.
 */
@NullMarked
package dev.ensuite;

import org.jspecify.annotations.NullMarked;
