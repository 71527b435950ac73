/** The class loaders of a watching JVM. Only this package is loaded outside them. */
@NullMarked
package dev.ensuite.internal.loader;

import org.jspecify.annotations.NullMarked;
