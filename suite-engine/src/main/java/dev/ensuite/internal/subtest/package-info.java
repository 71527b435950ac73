/** Tests and their subtests: which of them run, in what order, and how often. */
@NullMarked
package dev.ensuite.internal.subtest;

import org.jspecify.annotations.NullMarked;
