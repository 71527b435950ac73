/** A real MariaDB database for every test, for applications on MariaDB or MySQL. */
@NullMarked
package dev.ensuite.helpers.mariadb;

import org.jspecify.annotations.NullMarked;
