/** A shop that stores and mails receipts. */
@NullMarked
package example.receipts;

import org.jspecify.annotations.NullMarked;
