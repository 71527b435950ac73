/** Each scope's connections, logins and port. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.access;

import org.jspecify.annotations.NullMarked;
