/** The state of a store, as immutable values. It uses no library. */
@NullMarked
package dev.ensuite.helpers.s3.internal.model;

import org.jspecify.annotations.NullMarked;
