/** Calls the operations of an OpenAPI or Swagger document, and checks responses against it. */
@NullMarked
package dev.ensuite.helpers.openapi;

import org.jspecify.annotations.NullMarked;
