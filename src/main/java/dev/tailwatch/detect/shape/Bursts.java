package dev.tailwatch.detect.shape;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a series into bursts of values in its top tenth. A burst is open while they come at well
 * over their usual rate, so a lone one closes four values later.
 *
 * <p>A burst that does not close is cut off. If it is a {@link Step} it is dropped, so that a mere
 * change of level or scale leaves no trace. Either way the {@link Body} is measured anew from where
 * the burst began, so that one change gives one burst at most.
 */
final class Bursts {
  /** The body is that of up to so many values, and serves as many. */
  @Tuned(low = 250, high = 500)
  private static final int SPAN = 1000;

  /** A burst is cut off at so many values, and no body rests on fewer. */
  @Tuned(low = 32, high = 64)
  private static final int LONGEST = 48;

  /** Each extreme holds its burst open for so many ordinary values, up to four extremes' worth. */
  @Tuned(low = 3, high = 5)
  private static final int HOLD = 4;

  /** The weight of each further lag in the products of grades. */
  @Tuned(low = 0.4, high = 0.8)
  private static final double DECAY = 0.6;

  /**
   * The weight of the newest grade in their running mean. Grades are taken less that mean, or a
   * step too small to hold a burst open would look like clustering until the next body.
   */
  @Tuned(low = 0.005, high = 0.02)
  private static final double GAIN = 0.01;

  /** About the mean grade of a steady series. */
  private static final double USUAL_GRADE = 0.4;

  /**
   * A burst, with the ordinary values since the last one.
   *
   * @param start the position of its first extreme
   * @param length the values since the last burst
   * @param peaks the heights of the {@link Peaks} among them
   * @param products the sum of each grade times those just before it
   * @param squares the sum of the squared grades
   */
  record Burst(long start, int length, float[] peaks, double products, double squares) {}

  private @Stored(1) Body body = Body.NONE;
  private final @Stored(2) Peaks peaks = new Peaks();

  /** The first position that a body may rest on; 0 before the first value. */
  private @Stored(3) long steadyFrom;

  private @Stored(4) int untilMeasured = LONGEST;

  /** The ordinary values that would close the burst; 0 if none is open. */
  private @Stored(5) int hold;

  private @Stored(6) long start;
  private @Stored(7) int length;
  private @Stored(8) double products;
  private @Stored(9) double squares;

  /** The latest grades, summed with decaying weights. */
  private @Stored(10) double trace;

  private @Stored(11) double meanGrade = USUAL_GRADE;

  /** That mean before the open burst, which must not discount itself. */
  private @Stored(12) double gradeBefore = USUAL_GRADE;

  boolean isNew() {
    return steadyFrom == 0;
  }

  /** Takes the value at the next position of a window, and returns the burst that it closes. */
  @Nullable Burst add(Window values, long seq, double value) {
    steadyFrom = steadyFrom == 0 ? seq : steadyFrom;
    boolean extreme = body.isExtreme(value, seq);
    count(body.grade(value, extreme));
    peaks.add(body, value, seq);

    Burst closed = null;
    if (extreme) {
      start = hold == 0 ? seq : start;
      hold = Math.min(4 * HOLD, hold + HOLD);
    } else if (hold == 0) {
      gradeBefore = meanGrade;
    } else if (--hold == 0) {
      closed = close(peaks.take());
    }

    if (hold > 0 && seq - start + 1 >= LONGEST) {
      // The other peaks of so long a burst tell more of its volatility than of the tail.
      closed = Step.liesAt(values, start, seq, body) ? null : close(peaks.takeHighest());
      startFrom(start, 0);
    }
    if (--untilMeasured <= 0) {
      // After a step the body rests on few values, so it is measured each time they double.
      untilMeasured = (int) Math.min(SPAN, seq - Math.max(steadyFrom, values.firstReadable()) + 1);
      body = Body.of(values.upTo(seq, untilMeasured));
      peaks.adopt(body);
    }
    return closed;
  }

  /** Passes over a value that cannot be judged. Those after it get a body of their own. */
  void skip(long seq) {
    startFrom(seq + 1, LONGEST);
    body = Body.NONE;
  }

  private void count(double grade) {
    double centred = grade - gradeBefore;
    products += centred * trace;
    squares += centred * centred;
    trace = DECAY * trace + centred;
    meanGrade += GAIN * (grade - meanGrade);
    length = Math.min(SPAN, length + 1);
  }

  private Burst close(float[] heights) {
    Burst burst = new Burst(start, length, heights, products, squares);
    clear();
    return burst;
  }

  private void startFrom(long seq, int measureAfter) {
    steadyFrom = seq;
    untilMeasured = measureAfter;
    trace = 0;
    meanGrade = USUAL_GRADE;
    gradeBefore = USUAL_GRADE;
    peaks.forget();
    clear();
  }

  private void clear() {
    hold = 0;
    length = 0;
    products = 0;
    squares = 0;
  }
}
