/** A small Spring Boot service that books rooms. */
@NullMarked
package example.bookings;

import org.jspecify.annotations.NullMarked;
