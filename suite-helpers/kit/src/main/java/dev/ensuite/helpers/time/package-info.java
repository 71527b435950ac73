/** Clocks that a test controls. */
@NullMarked
package dev.ensuite.helpers.time;

import org.jspecify.annotations.NullMarked;
