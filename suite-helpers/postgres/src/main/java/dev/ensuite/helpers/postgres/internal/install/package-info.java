/** Finds PostgreSQL's programs, and starts a server from them. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.install;

import org.jspecify.annotations.NullMarked;
