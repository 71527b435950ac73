/** Slots, locks and the threads that fill the slots. Knows nothing of tests. */
@NullMarked
package dev.ensuite.internal.schedule;

import org.jspecify.annotations.NullMarked;
