/** Runs a helper's migrations once, or takes their result from the cache. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.setup;

import org.jspecify.annotations.NullMarked;
