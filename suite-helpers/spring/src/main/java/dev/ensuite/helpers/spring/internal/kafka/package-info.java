/** Points an application at its Kafka fields. */
@NullMarked
package dev.ensuite.helpers.spring.internal.kafka;

import org.jspecify.annotations.NullMarked;
