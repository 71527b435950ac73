package dev.ensuite.helpers.dialect.internal;

import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.MariaDBDialect;
import org.hibernate.dialect.sequence.NoSequenceSupport;
import org.hibernate.dialect.sequence.SequenceSupport;
import org.hibernate.tool.schema.extract.internal.SequenceInformationExtractorNoOpImpl;
import org.hibernate.tool.schema.extract.spi.SequenceInformationExtractor;
import org.jspecify.annotations.Nullable;

/**
 * Speaks MariaDB's SQL for JSON, locks and upserts, and maps entities as on MySQL, for which the
 * application's migrations were written: ids come from tables, and a UUID is 16 bytes.
 */
public final class StandInDialect extends MariaDBDialect {
  /** The version is the last one without a type for UUIDs. */
  public StandInDialect() {
    super(DatabaseVersion.make(10, 6));
  }

  @Override
  public SequenceSupport getSequenceSupport() {
    return NoSequenceSupport.INSTANCE;
  }

  @Override
  public @Nullable String getQuerySequencesString() {
    return null;
  }

  @Override
  public SequenceInformationExtractor getSequenceInformationExtractor() {
    return SequenceInformationExtractorNoOpImpl.INSTANCE;
  }

  /** MySQL's driver refuses to run an INSERT as a query. */
  @Override
  public boolean supportsInsertReturning() {
    return false;
  }
}
