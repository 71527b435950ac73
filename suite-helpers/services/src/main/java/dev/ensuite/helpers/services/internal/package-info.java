/** What the database and cache helpers build on. Not API. */
@NullMarked
package dev.ensuite.helpers.services.internal;

import org.jspecify.annotations.NullMarked;
