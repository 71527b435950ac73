/** A helper for an H2 server, on Ensuite's public API alone. */
@NullMarked
package example.h2;

import org.jspecify.annotations.NullMarked;
