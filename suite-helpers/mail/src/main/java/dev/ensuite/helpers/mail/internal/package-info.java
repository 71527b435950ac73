/** The state of a mail server, and its place in the sandbox. */
@NullMarked
package dev.ensuite.helpers.mail.internal;

import org.jspecify.annotations.NullMarked;
