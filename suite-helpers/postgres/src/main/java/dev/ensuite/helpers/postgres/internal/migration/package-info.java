/** Fits each statement of a migration to a server that others share. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.migration;

import org.jspecify.annotations.NullMarked;
