/** A real Redis server for every test. */
@NullMarked
package dev.ensuite.helpers.redis;

import org.jspecify.annotations.NullMarked;
