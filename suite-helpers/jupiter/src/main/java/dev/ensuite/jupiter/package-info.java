/** Ensuite's helpers in plain Jupiter classes. */
@NullMarked
package dev.ensuite.jupiter;

import org.jspecify.annotations.NullMarked;
