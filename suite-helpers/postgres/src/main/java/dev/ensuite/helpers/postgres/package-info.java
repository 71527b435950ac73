/** A real PostgreSQL database for every test. */
@NullMarked
package dev.ensuite.helpers.postgres;

import org.jspecify.annotations.NullMarked;
