package example.chores;

import io.micronaut.core.annotation.Nullable;
import io.micronaut.data.annotation.GeneratedValue;
import io.micronaut.data.annotation.Id;
import io.micronaut.data.annotation.MappedEntity;

/** Something to do. */
@MappedEntity
public record Chore(@Id @GeneratedValue @Nullable Long id, String title) {}
