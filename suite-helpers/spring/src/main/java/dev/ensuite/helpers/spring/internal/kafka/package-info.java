/**
 * Keeps the listeners and streams of Spring for Apache Kafka from carrying anything to the next
 * test.
 */
@NullMarked
package dev.ensuite.helpers.spring.internal.kafka;

import org.jspecify.annotations.NullMarked;
