/**
 * The store as S3Proxy's backend. S3Proxy knows a backend by its package's name, and only to one of
 * this name does it leave conditional writes and checksums.
 */
@NullMarked
package dev.ensuite.helpers.s3.internal.server.awssdk;

import org.jspecify.annotations.NullMarked;
