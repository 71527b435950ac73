package dev.ensuite.internal.context;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One kind of thread-bound state. Setting null clears it. */
public record Slot(
    Supplier<? extends @Nullable Object> getter, Consumer<@Nullable Object> setter) {}
