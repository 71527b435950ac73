package dev.ensuite.internal.wiring;

import dev.ensuite.Helper;
import java.util.List;

/**
 * A helper with its fields filled.
 *
 * @param label its type and field, for messages and stats
 * @param field the name of the field that holds it; empty if there is none
 * @param shared whether it lives for the run
 * @param needs the helpers in its own fields
 */
public record Wired(
    Helper helper, String label, String field, boolean shared, List<Helper> needs) {}
