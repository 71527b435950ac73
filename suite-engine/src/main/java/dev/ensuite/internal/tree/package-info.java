/** The tree of scopes and what happened in each. It runs no user code, and holds no context. */
@NullMarked
package dev.ensuite.internal.tree;

import org.jspecify.annotations.NullMarked;
