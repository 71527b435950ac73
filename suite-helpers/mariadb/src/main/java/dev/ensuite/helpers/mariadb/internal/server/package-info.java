/** Starts a server or joins an existing one. */
@NullMarked
package dev.ensuite.helpers.mariadb.internal.server;

import org.jspecify.annotations.NullMarked;
