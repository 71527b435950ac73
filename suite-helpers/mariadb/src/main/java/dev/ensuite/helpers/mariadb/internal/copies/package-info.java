/** The pool of databases, and each scope's connections to one. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.copies;

import org.jspecify.annotations.NullMarked;
