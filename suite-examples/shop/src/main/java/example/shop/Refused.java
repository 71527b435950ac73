package example.shop;

/** An order that the shop cannot take. */
public final class Refused extends Exception {
  Refused(String why) {
    super(why);
  }
}
