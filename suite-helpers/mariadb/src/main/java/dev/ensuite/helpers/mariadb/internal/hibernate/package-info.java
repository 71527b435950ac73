/** Loaded only by Hibernate, where MariaDB stands in for MySQL. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.hibernate;

import org.jspecify.annotations.NullMarked;
