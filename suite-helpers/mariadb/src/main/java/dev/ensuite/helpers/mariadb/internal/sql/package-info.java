/** Reads and runs SQL as the mysql client does. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.sql;

import org.jspecify.annotations.NullMarked;
