/** Scopes whose bodies another engine runs, for the Jupiter bridge. */
@NullMarked
package dev.ensuite.internal.hosted;

import org.jspecify.annotations.NullMarked;
