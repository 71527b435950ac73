/** A fake peer's port and protocols. It answers from the stubs. */
@NullMarked
package dev.ensuite.helpers.http.internal.server;

import org.jspecify.annotations.NullMarked;
