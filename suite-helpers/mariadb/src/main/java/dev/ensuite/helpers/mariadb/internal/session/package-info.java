/** Connections that outlive a test, and what a test leaves in their sessions. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.session;

import org.jspecify.annotations.NullMarked;
