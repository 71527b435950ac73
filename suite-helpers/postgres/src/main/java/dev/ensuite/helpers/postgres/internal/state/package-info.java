/** Knows what a database holds, finds what has changed, and writes it back. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.state;

import org.jspecify.annotations.NullMarked;
