/**
 * Both sides of HTTP. {@link dev.ensuite.helpers.http.HttpMock} fakes a peer, {@link
 * dev.ensuite.helpers.http.HttpTarget} calls a handler or an application, and {@link
 * dev.ensuite.helpers.http.HttpChecks} checks the messages of either.
 */
@NullMarked
package dev.ensuite.helpers.http;

import org.jspecify.annotations.NullMarked;
