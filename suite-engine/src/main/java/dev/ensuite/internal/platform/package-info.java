/** The JUnit Platform's side: discovery, the tree that tools see, and the launcher session. */
@NullMarked
package dev.ensuite.internal.platform;

import org.jspecify.annotations.NullMarked;
