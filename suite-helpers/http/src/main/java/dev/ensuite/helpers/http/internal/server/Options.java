package dev.ensuite.helpers.http.internal.server;

/** How a fake peer listens. */
public record Options(boolean tls, boolean http2, boolean startLater) {}
