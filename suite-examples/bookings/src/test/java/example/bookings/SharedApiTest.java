package example.bookings;

import dev.ensuite.helpers.spring.Sandbox;

/** The same tests on one context, where the sandbox traces each request to its test. */
@Sandbox(shared = true)
class SharedApiTest extends BookingsApiTest {}
