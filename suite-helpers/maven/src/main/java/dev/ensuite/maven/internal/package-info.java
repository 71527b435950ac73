/** The goal {@code ensuite:watch}. */
@NullMarked
package dev.ensuite.maven.internal;

import org.jspecify.annotations.NullMarked;
