package example.shop;

import java.io.IOException;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;

/** Customers, stock and orders. */
public final class Shop {
  private final DataSource database;
  private final Prices prices;

  public Shop(DataSource database, URI cache) {
    this.database = database;
    this.prices = new Prices(database, cache);
  }

  public Prices prices() {
    return prices;
  }

  /** Returns the new customer's number. */
  public int register(String name) throws SQLException {
    return query("INSERT INTO customers (name) VALUES (?) RETURNING id", name).get(0);
  }

  /** Takes payment for an order. */
  @FunctionalInterface
  public interface Till {
    boolean charge(int cents) throws IOException, InterruptedException;
  }

  /** Checks out on account. */
  public int checkout(int customer, Map<String, Integer> basket)
      throws SQLException, IOException, InterruptedException, Refused {
    return checkout(customer, basket, cents -> true);
  }

  /** Takes the goods from stock and records the paid order, or does neither. Returns the total. */
  public int checkout(int customer, Map<String, Integer> basket, Till till)
      throws SQLException, IOException, InterruptedException, Refused {
    try (Connection connection = database.getConnection()) {
      connection.setAutoCommit(false);
      int cents = 0;
      // In one order for everyone, so that two checkouts cannot deadlock.
      for (Map.Entry<String, Integer> line : new TreeMap<>(basket).entrySet()) {
        cents += prices.cents(line.getKey()) * line.getValue();
        String take = "UPDATE products SET stock = stock - ? WHERE sku = ? RETURNING stock";
        if (Rows.numbers(connection, take, line.getValue(), line.getKey()).get(0) < 0) {
          connection.rollback();
          throw new Refused("Not enough " + line.getKey() + " in stock");
        }
      }
      Rows.numbers(
          connection,
          "INSERT INTO orders (customer, cents) VALUES (?, ?) RETURNING id",
          customer,
          cents);
      if (!till.charge(cents)) {
        connection.rollback();
        throw new Refused("The card was declined");
      }
      connection.commit();
      return cents;
    }
  }

  /** Returns the total of each order, oldest first. */
  public List<Integer> orders() throws SQLException {
    return query("SELECT cents FROM orders ORDER BY id");
  }

  public int stock(String sku) throws SQLException {
    return query("SELECT stock FROM products WHERE sku = ?", sku).get(0);
  }

  private List<Integer> query(String sql, Object... parameters) throws SQLException {
    try (Connection connection = database.getConnection()) {
      return Rows.numbers(connection, sql, parameters);
    }
  }
}
