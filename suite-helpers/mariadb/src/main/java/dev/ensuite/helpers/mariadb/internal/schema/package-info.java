/** What a server's catalog says, and how the values of each type travel. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.schema;

import org.jspecify.annotations.NullMarked;
