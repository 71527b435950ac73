/** The phases that every scope goes through, from its start to the end of its teardown. */
@NullMarked
package dev.ensuite.internal.phase;

import org.jspecify.annotations.NullMarked;
