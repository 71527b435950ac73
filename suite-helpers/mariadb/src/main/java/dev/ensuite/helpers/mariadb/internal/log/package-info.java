/** What the binary log says has been written. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.log;

import org.jspecify.annotations.NullMarked;
