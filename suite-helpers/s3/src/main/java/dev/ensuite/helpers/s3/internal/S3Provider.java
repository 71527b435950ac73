package dev.ensuite.helpers.s3.internal;

import dev.ensuite.helpers.s3.S3;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.util.Map;
import java.util.Optional;

/** Offers the helper to the sandbox. */
public final class S3Provider implements ServiceProvider {
  @Override
  public String kind() {
    return "s3";
  }

  @Override
  public Class<? extends Addressable> helperType() {
    return S3.class;
  }

  @Override
  public Optional<String> usedBy(AppProperties application) {
    return new S3Properties(application).server();
  }

  @Override
  public Map<String, String> buildProperties(AppProperties application) {
    return new S3Properties(application).whileBuilding();
  }

  @Override
  public Optional<String> cannotRestore(DeclaredContainer container) {
    return Cell.ofContainer(container, Store.class).isPresent()
        ? Optional.empty()
        : ServiceProvider.super.cannotRestore(container);
  }
}
