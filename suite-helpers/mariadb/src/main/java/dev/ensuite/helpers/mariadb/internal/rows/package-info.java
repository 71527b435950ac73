/** Saved rows, which stay off the heap, and their way to and from a table. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.rows;

import org.jspecify.annotations.NullMarked;
