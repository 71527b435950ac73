/**
 * Works by being on the class path: where there is no Docker, it serves declared containers with
 * the helpers' servers. {@link dev.ensuite.helpers.testcontainers.Containers} puts a helper on one.
 */
@NullMarked
package dev.ensuite.helpers.testcontainers;

import org.jspecify.annotations.NullMarked;
