/** One lane's application context, and its mocks. */
@NullMarked
package dev.ensuite.helpers.spring.internal;

import org.jspecify.annotations.NullMarked;
