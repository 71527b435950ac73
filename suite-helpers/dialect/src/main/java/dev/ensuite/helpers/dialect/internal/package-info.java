/** Loaded only by Hibernate, where MariaDB stands in for MySQL. */
@NullMarked
package dev.ensuite.helpers.dialect.internal;

import org.jspecify.annotations.NullMarked;
