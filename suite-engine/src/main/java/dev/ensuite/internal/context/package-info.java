/** The data behind a context, and the thread's current one. */
@NullMarked
package dev.ensuite.internal.context;

import org.jspecify.annotations.NullMarked;
