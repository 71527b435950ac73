/** Where Micronaut and JUnit call in. */
@NullMarked
package dev.ensuite.helpers.micronaut.internal;

import org.jspecify.annotations.NullMarked;
