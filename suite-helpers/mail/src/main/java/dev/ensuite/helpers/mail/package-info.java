/** A real SMTP server for every test. */
@NullMarked
package dev.ensuite.helpers.mail;

import org.jspecify.annotations.NullMarked;
