package dev.ensuite.helpers.s3.internal.model;

/** One of S3's errors. */
public final class Refusal extends IllegalArgumentException {
  public final int status;
  public final String code;

  public Refusal(int status, String code, String message) {
    super(message);
    this.status = status;
    this.code = code;
  }
}
