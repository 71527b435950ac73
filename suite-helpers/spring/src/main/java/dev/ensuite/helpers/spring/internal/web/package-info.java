/** Traces HTTP into the application, and from it to its peers. */
@NullMarked
package dev.ensuite.helpers.spring.internal.web;

import org.jspecify.annotations.NullMarked;
