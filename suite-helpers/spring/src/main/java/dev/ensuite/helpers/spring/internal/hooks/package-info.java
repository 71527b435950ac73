/** Where Spring's test framework, Jupiter and the engine call the sandbox. */
@NullMarked
package dev.ensuite.helpers.spring.internal.hooks;

import org.jspecify.annotations.NullMarked;
