/** Learns from the server's write-ahead log which pages have been written. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.wal;

import org.jspecify.annotations.NullMarked;
