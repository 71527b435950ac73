/** A real S3 server for every test. */
@NullMarked
package dev.ensuite.helpers.s3;

import org.jspecify.annotations.NullMarked;
