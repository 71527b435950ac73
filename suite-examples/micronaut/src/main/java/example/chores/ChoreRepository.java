package example.chores;

import io.micronaut.data.jdbc.annotation.JdbcRepository;
import io.micronaut.data.model.query.builder.sql.Dialect;
import io.micronaut.data.repository.CrudRepository;

/** The table of chores. */
@JdbcRepository(dialect = Dialect.POSTGRES)
public interface ChoreRepository extends CrudRepository<Chore, Long> {}
