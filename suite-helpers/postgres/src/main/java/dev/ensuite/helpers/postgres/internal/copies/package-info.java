/** A server's pool of databases, each put in one state after another. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.copies;

import org.jspecify.annotations.NullMarked;
