/**
 * Private state for each test of a Spring Boot application. Start at {@link
 * dev.ensuite.helpers.spring.Sandbox}.
 */
@NullMarked
package dev.ensuite.helpers.spring;

import org.jspecify.annotations.NullMarked;
