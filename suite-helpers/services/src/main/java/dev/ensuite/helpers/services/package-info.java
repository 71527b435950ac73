/** Services that start and stop with a scope, state that each scope has to itself, and programs. */
@NullMarked
package dev.ensuite.helpers.services;

import org.jspecify.annotations.NullMarked;
