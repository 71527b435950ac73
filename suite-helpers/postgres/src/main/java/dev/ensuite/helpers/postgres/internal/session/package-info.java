/** What a connection remembers between statements, and how a test's share of that is undone. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.session;

import org.jspecify.annotations.NullMarked;
