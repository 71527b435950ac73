/** Runs in the brokers' JVM, which alone has Kafka's classes. */
@NullMarked
package dev.ensuite.helpers.kafka.internal.broker;

import org.jspecify.annotations.NullMarked;
