/** The servers behind the Redis helper, and their restores. */
@NullMarked
package dev.ensuite.helpers.redis.internal;

import org.jspecify.annotations.NullMarked;
