package example.shop;

import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.NoSuchElementException;
import javax.sql.DataSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.params.SetParams;

/** Prices, read through a cache. */
public final class Prices {
  private static final int CACHE_SECONDS = 300;

  private final DataSource database;
  private final URI cache;

  public Prices(DataSource database, URI cache) {
    this.database = database;
    this.cache = cache;
  }

  public int cents(String sku) throws SQLException {
    try (Jedis redis = new Jedis(cache)) {
      String cached = redis.get("price:" + sku);
      if (cached != null) {
        return Integer.parseInt(cached);
      }
      int cents = load(sku);
      redis.set("price:" + sku, Integer.toString(cents), SetParams.setParams().ex(CACHE_SECONDS));
      return cents;
    }
  }

  public void change(String sku, int cents) throws SQLException {
    try (Connection connection = database.getConnection();
        Jedis redis = new Jedis(cache)) {
      Rows.numbers(
          connection, "UPDATE products SET cents = ? WHERE sku = ? RETURNING cents", cents, sku);
      redis.del("price:" + sku);
    }
  }

  private int load(String sku) throws SQLException {
    try (Connection connection = database.getConnection()) {
      return Rows.numbers(connection, "SELECT cents FROM products WHERE sku = ?", sku).stream()
          .findFirst()
          .orElseThrow(() -> new NoSuchElementException("No product " + sku));
    }
  }
}
