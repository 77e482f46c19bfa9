package dev.tailwatch.report;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Tells every few seconds how far a command has come through its input. */
public final class Progress {
  private static final long EVERY_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final String job;
  private final String past;
  private final PrintWriter err;
  private long values;
  private long last = System.nanoTime();

  /** With the job's name and its verb, such as "Replay" and "Replayed". */
  public Progress(String job, String past, PrintWriter err) {
    this.job = job;
    this.past = past;
    this.err = err;
  }

  /** One more value was read. */
  public void count() {
    values++;
  }

  /** {@code done} is a fraction, or 0 if the length is unknown. */
  public void report(double done) {
    long now = System.nanoTime();
    if (now - last < EVERY_NANOS || done >= 1) {
      return;
    }
    last = now;
    if (done > 0) {
      err.printf(Locale.ROOT, "%s is %.0f%% done%n", job, 100 * done);
    } else if (values > 0) {
      err.printf(Locale.ROOT, "%s %,d values%n", past, values);
    }
  }
}
