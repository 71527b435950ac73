/** Failing streams, checked buffers, files, and the environment. */
@NullMarked
package dev.ensuite.helpers.io;

import org.jspecify.annotations.NullMarked;
