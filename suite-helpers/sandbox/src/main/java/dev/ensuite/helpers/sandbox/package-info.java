/**
 * Lanes: running instances of an application, each with services of its own. This is what a
 * framework's module builds on; a test needs only that module. Start at {@link
 * dev.ensuite.helpers.sandbox.LaneUser}.
 */
@NullMarked
package dev.ensuite.helpers.sandbox;

import org.jspecify.annotations.NullMarked;
