/** What the kit's packages share. It is not API. */
@NullMarked
package dev.ensuite.helpers.kit.internal;

import org.jspecify.annotations.NullMarked;
