/** What the tests' JVM and the brokers' JVM tell each other. It uses the JDK alone. */
@NullMarked
package dev.ensuite.helpers.kafka.internal.model;

import org.jspecify.annotations.NullMarked;
