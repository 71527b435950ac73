package prices;

final class Prices {
  int cents() {
    return 250;
  }
}
