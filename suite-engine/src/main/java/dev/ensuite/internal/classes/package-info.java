/** Reads class files without loading them. */
@NullMarked
package dev.ensuite.internal.classes;

import org.jspecify.annotations.NullMarked;
