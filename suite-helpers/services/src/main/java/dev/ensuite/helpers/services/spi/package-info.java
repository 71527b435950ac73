/** What the author of a helper for a server needs. Ensuite's own helpers use nothing else. */
@NullMarked
package dev.ensuite.helpers.services.spi;

import org.jspecify.annotations.NullMarked;
