/** What runs with the bundled libraries, in their class loader. */
@NullMarked
package dev.ensuite.helpers.mail.internal.server;

import org.jspecify.annotations.NullMarked;
