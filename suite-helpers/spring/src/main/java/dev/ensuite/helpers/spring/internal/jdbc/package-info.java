/** Gives the application's data sources each test's own database. */
@NullMarked
package dev.ensuite.helpers.spring.internal.jdbc;

import org.jspecify.annotations.NullMarked;
