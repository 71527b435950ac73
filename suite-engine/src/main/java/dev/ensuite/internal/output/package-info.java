/** Routes what tests print to the scope that printed it. */
@NullMarked
package dev.ensuite.internal.output;

import org.jspecify.annotations.NullMarked;
