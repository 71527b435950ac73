package notes;

import jakarta.inject.Singleton;

@Singleton
public class Greeter {
  public String greet() {
    return "real";
  }
}
