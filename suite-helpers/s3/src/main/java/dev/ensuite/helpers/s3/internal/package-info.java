/** The copies of the store, and their place in the sandbox. */
@NullMarked
package dev.ensuite.helpers.s3.internal;

import org.jspecify.annotations.NullMarked;
