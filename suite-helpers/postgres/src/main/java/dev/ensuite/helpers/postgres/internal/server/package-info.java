/** What is done to a server from outside its test databases. */
@NullMarked
package dev.ensuite.helpers.postgres.internal.server;

import org.jspecify.annotations.NullMarked;
