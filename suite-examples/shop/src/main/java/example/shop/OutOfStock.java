package example.shop;

/** An order asked for more than there is. */
public final class OutOfStock extends Exception {
  OutOfStock(String sku) {
    super("Not enough " + sku + " in stock");
  }
}
