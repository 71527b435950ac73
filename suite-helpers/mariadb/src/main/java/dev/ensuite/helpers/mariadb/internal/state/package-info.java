/** Reads a database's schema and rows, finds what has changed, and puts it back. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.state;

import org.jspecify.annotations.NullMarked;
