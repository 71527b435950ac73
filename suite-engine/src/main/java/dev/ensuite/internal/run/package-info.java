/**
 * A run and its suites. The run, a suite, a test and a subtest are each a scope, and each tells its
 * reporter what happens. Nothing from here down knows the Platform.
 */
@NullMarked
package dev.ensuite.internal.run;

import org.jspecify.annotations.NullMarked;
