/**
 * Private state for each test of a Micronaut application. Start at {@link
 * dev.ensuite.helpers.micronaut.Sandbox}.
 */
@NullMarked
package dev.ensuite.helpers.micronaut;

import org.jspecify.annotations.NullMarked;
