/**
 * Calls helpers' hooks in order, with the context and the thread-bound state that they build up.
 */
@NullMarked
package dev.ensuite.internal.hook;

import org.jspecify.annotations.NullMarked;
