package dev.ensuite.helpers.quarkus;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Makes an {@code HttpMock} field of a {@link Sandbox} a peer that the application calls. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Peer {
  /** The property that holds the peer's base URL. A path in its configured value is kept. */
  String value();
}
