package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.spring.internal.Application;

/**
 * Tests often give REST Assured the port in a static field, where another lane's would replace it.
 */
public final class StaticPorts {
  private static final String REST_ASSURED = "io.restassured.RestAssured";
  private static final boolean IS_THERE = Reflect.has(REST_ASSURED);

  private StaticPorts() {}

  /** Follows a test's set-up. */
  public static void keepToOneLane(Lane lane) {
    int port = IS_THERE && lane.isServing() ? Application.of(lane).port() : 0;
    if (port != 0 && read().matches("(?s)(.*\\D)?" + port + "(\\D.*)?")) {
      lane.staysAlone();
    }
  }

  private static String read() {
    return Actions.unchecked(
        "Cannot read REST Assured's port",
        () -> {
          Class<?> type = Class.forName(REST_ASSURED);
          Object common = type.getField("requestSpecification").get(null);
          return type.getField("port").get(null)
              + " "
              + type.getField("baseURI").get(null)
              + (common == null
                  ? ""
                  : " " + Reflect.get(common, "port") + " " + Reflect.get(common, "baseUri"));
        });
  }
}
