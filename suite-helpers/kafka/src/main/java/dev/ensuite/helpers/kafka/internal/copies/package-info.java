/** The pool of brokers, each scope's port, and the wait for consumers. */
@NullMarked
package dev.ensuite.helpers.kafka.internal.copies;

import org.jspecify.annotations.NullMarked;
