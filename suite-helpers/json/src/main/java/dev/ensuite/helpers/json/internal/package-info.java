/** Turns users' objects into JSON or XML and back, whichever parts of Jackson they have. */
@NullMarked
package dev.ensuite.helpers.json.internal;

import org.jspecify.annotations.NullMarked;
