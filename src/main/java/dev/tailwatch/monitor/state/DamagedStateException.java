package dev.tailwatch.monitor.state;

/** The stored pages of one series cannot be read. Other series are not affected. */
public final class DamagedStateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** {@code what} names the page or the field, and what is wrong with it. */
  public DamagedStateException(String what) {
    super(what);
  }

  public DamagedStateException(String what, Throwable cause) {
    super(what, cause);
  }
}
