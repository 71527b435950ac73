/** Time limits, and the lines of work on which they are enforced. */
@NullMarked
package dev.ensuite.internal.time;

import org.jspecify.annotations.NullMarked;
