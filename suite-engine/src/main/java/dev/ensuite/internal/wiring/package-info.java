/** Creates helpers, fills their fields and puts them in order. */
@NullMarked
package dev.ensuite.internal.wiring;

import org.jspecify.annotations.NullMarked;
