/** An order is saved, an event is sent, and a listener writes the invoice. */
@NullMarked
package example.orders;

import org.jspecify.annotations.NullMarked;
