package dev.tailwatch.detect.shape;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.Arrays;

/**
 * The peaks of a series, as multiples of a threshold that follows its width of the last 50 values
 * or so. That takes volatility and slow changes of scale out, and leaves the weight of the tail.
 */
final class Peaks {
  /** The weight of the newest value in the width. */
  @Tuned(low = 0.014, high = 0.05)
  private static final double GAIN = 0.028;

  /** A value moves the width as if it were at most so many widths from the centre. */
  @Tuned(low = 2.5, high = 4)
  private static final double CLIP = 3;

  /** The mean of that distance, if the width is the unit of a bell-shaped {@link Body}. */
  private static final double MEAN_DISTANCE = 1.85;

  /** So many widths leave about a tenth of the values above them. */
  @Tuned(low = 2.5, high = 4)
  private static final double THRESHOLD = 3.2;

  /** So many values in a row below the threshold end a peak. */
  @Tuned(low = 2, high = 4)
  private static final int RUN_LENGTH = 3;

  /** The most that are kept for one burst. A series without bursts would gather them for ever. */
  private static final int MOST = 64;

  /** A width that is so many times off a new body's unit is outdated. */
  private static final double OUTDATED = 3;

  private static final float[] NONE = {};

  private @Stored(1) double width = Double.NaN;
  private @Stored(2) float[] ended = NONE;

  /** The height of the peak in progress, or 0. */
  private @Stored(3) double height;

  private @Stored(4) int below;

  void add(Body body, double value, long seq) {
    double distance = body.distance(value, seq) / width;
    if (Double.isNaN(distance)) {
      return;
    }
    if (value > body.floor()) {
      double surprise = Math.min(CLIP, Math.abs(distance)) / MEAN_DISTANCE - 1;
      width = Math.max(body.step(), width * (1 + GAIN * surprise));
    }
    if (distance > THRESHOLD) {
      height = Math.max(height, distance / THRESHOLD);
      below = 0;
    } else if (height > 0 && ++below == RUN_LENGTH) {
      ended = Arrays.copyOf(ended, Math.min(MOST, ended.length + 1));
      ended[ended.length - 1] = (float) height;
      height = 0;
    }
  }

  /** Call with each new body. */
  void adopt(Body body) {
    if (!(width > body.unit() / OUTDATED && width < body.unit() * OUTDATED)) {
      width = body.unit();
    }
  }

  /** Removes and returns the peaks that have ended. */
  float[] take() {
    float[] taken = ended;
    ended = NONE;
    return taken;
  }

  /** The highest of them and of the one in progress, if there is any. */
  float[] takeHighest() {
    float highest = (float) height;
    for (float peak : take()) {
      highest = Math.max(highest, peak);
    }
    height = 0;
    return highest > 0 ? new float[] {highest} : NONE;
  }

  /** Forgets the peaks, and the width until the next body. */
  void forget() {
    ended = NONE;
    height = 0;
    width = Double.NaN;
  }
}
