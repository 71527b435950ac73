/** Sends a call, over a socket or straight to a handler. */
@NullMarked
package dev.ensuite.helpers.http.internal.client;

import org.jspecify.annotations.NullMarked;
