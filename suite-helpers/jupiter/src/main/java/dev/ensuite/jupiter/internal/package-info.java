/** What a framework's module tells the bridge. */
@NullMarked
package dev.ensuite.jupiter.internal;

import org.jspecify.annotations.NullMarked;
