/** What runs with the bundled libraries, in their class loader. */
@NullMarked
package dev.ensuite.helpers.s3.internal.server;

import org.jspecify.annotations.NullMarked;
