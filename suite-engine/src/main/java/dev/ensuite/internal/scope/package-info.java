/** A scope as user code sees it, made of its node, its lifecycle and its hooks. */
@NullMarked
package dev.ensuite.internal.scope;

import org.jspecify.annotations.NullMarked;
