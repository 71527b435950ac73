/** The report's files and page, and the shards that are balanced by them. */
@NullMarked
package dev.ensuite.internal.report;

import org.jspecify.annotations.NullMarked;
