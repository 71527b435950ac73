/** From a user's location to the steps that load it, and what those may do to the server. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.migration;

import org.jspecify.annotations.NullMarked;
