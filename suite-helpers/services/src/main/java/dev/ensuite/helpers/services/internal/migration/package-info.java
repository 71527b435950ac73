/** Finds the files at a location, their order, and the tool that is to run them. */
@NullMarked
package dev.ensuite.helpers.services.internal.migration;

import org.jspecify.annotations.NullMarked;
