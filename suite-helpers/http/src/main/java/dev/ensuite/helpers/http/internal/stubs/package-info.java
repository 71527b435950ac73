/** Each scope's stubs and requests, over those of its parent. */
@NullMarked
package dev.ensuite.helpers.http.internal.stubs;

import org.jspecify.annotations.NullMarked;
