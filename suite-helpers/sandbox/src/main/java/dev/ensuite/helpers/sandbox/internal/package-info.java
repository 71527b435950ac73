/** What the sandbox registers with other libraries. */
@NullMarked
package dev.ensuite.helpers.sandbox.internal;

import org.jspecify.annotations.NullMarked;
