/** SQL as text: reading it, splitting it and running it. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.sql;

import org.jspecify.annotations.NullMarked;
