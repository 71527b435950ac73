package example.h2;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.CopyPool;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The run's servers. A snapshot is a script. */
final class H2Pool extends CopyPool<H2Copy, List<String>> {
  H2Pool(TestScope run) {
    super(run);
  }

  @Override
  protected H2Copy create() throws Exception {
    H2Copy copy = new H2Copy();
    copy.start();
    return copy;
  }

  @Override
  protected void reset(H2Copy copy) throws SQLException {
    copy.write(List.of());
  }

  @Override
  protected void destroy(H2Copy copy) {
    copy.stop();
  }

  @Override
  public List<String> snapshot(H2Copy copy, TestScope owner) throws SQLException {
    return copy.read();
  }

  @Override
  public void restore(H2Copy copy, List<String> script) throws SQLException {
    copy.write(script);
  }

  @Override
  public Optional<String> changes(H2Copy copy, List<String> since) throws SQLException {
    return copy.read().equals(since) ? Optional.empty() : Optional.of("the H2 database");
  }

  @Override
  public void disconnect(H2Copy copy, TestScope t) throws IOException {
    copy.disconnect(t);
  }
}
