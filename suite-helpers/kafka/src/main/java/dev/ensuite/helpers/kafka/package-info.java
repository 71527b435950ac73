/** A real Kafka broker for every test. */
@NullMarked
package dev.ensuite.helpers.kafka;

import org.jspecify.annotations.NullMarked;
