/** What threads do that tests have started: how they die, and whom they interrupt. */
@NullMarked
package dev.ensuite.internal.stray;

import org.jspecify.annotations.NullMarked;
