/** Soft assertions, waiting, document equality, mocks, reusable checks and invariants. */
@NullMarked
package dev.ensuite.helpers.expect;

import org.jspecify.annotations.NullMarked;
