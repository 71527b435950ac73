/** Where Quarkus and JUnit call in. */
@NullMarked
package dev.ensuite.helpers.quarkus.internal;

import org.jspecify.annotations.NullMarked;
