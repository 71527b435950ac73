/**
 * The lifecycle. The run, a suite, a test and a subtest are each a {@link
 * dev.ensuite.internal.scope.Scope}, and each tells its {@link dev.ensuite.internal.scope.Reporter}
 * what happens. Nothing here knows the Platform.
 */
@NullMarked
package dev.ensuite.internal.scope;

import org.jspecify.annotations.NullMarked;
