/** Requests, replies and the formats of their parts. It uses no other package of this artifact. */
@NullMarked
package dev.ensuite.helpers.http.internal.message;

import org.jspecify.annotations.NullMarked;
