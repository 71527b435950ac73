/** A stand-in for as much of Docker's API as Testcontainers needs. */
@NullMarked
package dev.ensuite.helpers.testcontainers.internal;

import org.jspecify.annotations.NullMarked;
