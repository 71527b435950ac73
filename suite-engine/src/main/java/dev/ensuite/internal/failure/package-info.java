/** Reads, builds and tidies throwables, and trusts no method of one that a user has made. */
@NullMarked
package dev.ensuite.internal.failure;

import org.jspecify.annotations.NullMarked;
