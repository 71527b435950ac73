/**
 * A loopback port that passes connections on to the server, and can ask on each between statements.
 */
@NullMarked
package dev.ensuite.helpers.postgres.internal.relay;

import org.jspecify.annotations.NullMarked;
