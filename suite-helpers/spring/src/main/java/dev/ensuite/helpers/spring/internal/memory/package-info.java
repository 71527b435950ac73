/** Keeps what an application remembers of its database from crossing tests. */
@NullMarked
package dev.ensuite.helpers.spring.internal.memory;

import org.jspecify.annotations.NullMarked;
