/** A small shop: orders in PostgreSQL, and prices cached in Redis. */
@NullMarked
package example.shop;

import org.jspecify.annotations.NullMarked;
