package dev.tailwatch.web;

import java.util.Objects;

/** Why a request that brings data is not taken. Senders try again after a 503, and else drop it. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final int status;

  public Refusal(int status, String words) {
    super(words, null, false, false);
    this.status = status;
  }

  /** Not 429, after which Prometheus drops the samples unless it is told otherwise. */
  public static Refusal busy(String why) {
    return new Refusal(503, "Tailwatch is busy: " + why + "; try again");
  }

  public int status() {
    return status;
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }
}
