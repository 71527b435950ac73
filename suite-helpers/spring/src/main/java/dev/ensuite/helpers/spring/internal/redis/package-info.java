/** Gives the application's connection factories each test's own Redis. */
@NullMarked
package dev.ensuite.helpers.spring.internal.redis;

import org.jspecify.annotations.NullMarked;
