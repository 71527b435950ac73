/** Reads case files. */
@NullMarked
package dev.ensuite.helpers.http.internal.cases;

import org.jspecify.annotations.NullMarked;
