/** What this artifact offers to the sandbox, and to projects that declare containers. */
@NullMarked
package dev.ensuite.helpers.redis.internal.container;

import org.jspecify.annotations.NullMarked;
