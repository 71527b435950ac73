/** Settings, and the small languages that they and the annotations use. */
@NullMarked
package dev.ensuite.internal.config;

import org.jspecify.annotations.NullMarked;
