/** The application that a context holds, the scopes that use it, and whose work a thread does. */
@NullMarked
package dev.ensuite.helpers.spring.internal;

import org.jspecify.annotations.NullMarked;
