/**
 * Private state for each test of a Quarkus application. Start at {@link
 * dev.ensuite.helpers.quarkus.Sandbox}.
 */
@NullMarked
package dev.ensuite.helpers.quarkus;

import org.jspecify.annotations.NullMarked;
