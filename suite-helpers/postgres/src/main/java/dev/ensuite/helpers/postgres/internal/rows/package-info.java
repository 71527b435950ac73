/** Keeps the rows of tables, knows where each lies, and reads and writes them by their place. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.rows;

import org.jspecify.annotations.NullMarked;
