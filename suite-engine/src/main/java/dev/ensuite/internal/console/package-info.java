/** The console runner. */
@NullMarked
package dev.ensuite.internal.console;

import org.jspecify.annotations.NullMarked;
