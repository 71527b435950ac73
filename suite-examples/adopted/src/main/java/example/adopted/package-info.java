/** A library's catalogue. */
@NullMarked
package example.adopted;

import org.jspecify.annotations.NullMarked;
