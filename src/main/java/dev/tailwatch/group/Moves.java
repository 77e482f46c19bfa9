package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * How far a member has moved, in the terms of each {@link Measure}. It takes three distances of its
 * residual:
 *
 * <ul>
 *   <li>the <i>jump</i>, from its last dozen values;
 *   <li>the <i>offset</i>, from its last hundred;
 *   <li>the <i>departure</i>, from the offset that the other members predict for it.
 * </ul>
 *
 * <p>Between its recent level and the expected one there is no distance, so a return is no move. A
 * <i>spread</i> is a distance's mean size. Unless they say otherwise, the constants were chosen on
 * half of the servers and on the simulations of {@code bin/study groups}.
 */
final class Moves {
  /** A member counts after so many judged values, when it has its ordinary peaks. */
  private static final int YOUNG = 4 * OrdinaryPeak.BLOCK;

  /** A run is what so many values in a row reach, which lone spikes do not. */
  @Tuned(low = 3, high = 5)
  static final int RUN = 4;

  /** No value counts for more than so many ordinary peaks. From a trial on twenty servers. */
  @Tuned(low = 10, high = 50)
  private static final double CAP = 20;

  /** Nor for more than so many, if its move would not matter in a series alone. */
  @Tuned(low = 1, high = 5)
  private static final double SMALL_CAP = 3;

  /** The ordinary run is at least this share of the ordinary peak, where runs are rare. */
  @Tuned(low = 0.05, high = 0.2)
  private static final double LEAST_RUN = 0.1;

  /** It is also at least this share of the least change, where the series hardly varies. */
  @Tuned(low = 0.25, high = 1)
  private static final double LEAST_CHANGE = 0.35;

  /** The factors and the lean see at most so many spreads, so no heavy tail drowns them. */
  @Tuned(low = 3, high = 6)
  private static final double CLIP = 4;

  @Tuned(low = 2, high = 4)
  private static final double LEAN_CLIP = 3;

  /** The lean is a moving average (Roberts, 1959) with this weight on the newest value. */
  @Tuned(low = 0.2, high = 0.4)
  private static final double NEWEST = 0.3;

  /** The spreads are those of so many values. */
  @Tuned(low = 250, high = 1000)
  private static final double MEMORY = 500;

  /** A step is at least so many spreads, which counts until there is an ordinary peak. */
  @Tuned(low = 2, high = 4)
  private static final double STEP = 3;

  /** A value that is so many times as far out as the last does not continue it. By judgement. */
  @Tuned(low = 2, high = 5)
  private static final double FRESH = 3;

  private @Stored(1) long count;
  private final @Stored(2) RecentLevels levels = new RecentLevels();
  final @Stored(3) Factors.Loadings loadings = new Factors.Loadings();
  private final @Stored(4) OrdinaryPeak jumps = new OrdinaryPeak();
  private final @Stored(5) OrdinaryPeak departures = new OrdinaryPeak();
  private final @Stored(6) OrdinaryPeak runs = new OrdinaryPeak();
  private final @Stored(7) TypicalSize offsetSpread = new TypicalSize();
  private final @Stored(8) TypicalSize departureSpread = new TypicalSize();

  /** The departures before this one, as far as they were offsets too, newest first. */
  private final @Stored(9) float[] earlier = new float[RUN - 1];

  private @Stored(10) float lean;
  private @Stored(11) int jumpsInARow;

  // Of the newest value.
  private transient double jumped;
  private transient double departed;
  private transient double far;
  private transient boolean isOut;
  private transient boolean isFresh;

  /** Tells the factors of its value. */
  void inform(Factors factors, Sample now) {
    factors.add(loadings, offsetSpread.standardise(beyond(now.residual(), levels.slow()), CLIP));
  }

  /** Takes the value, once the factors are solved, with or without it. */
  void add(Sample now, Factors factors, boolean informed) {
    count++;
    float residual = now.residual();
    double jump = beyond(residual, levels.fast());
    double offset = beyond(residual, levels.slow());
    double predicted =
        informed
            ? factors.predictAndLearn(loadings, offsetSpread.standardise(offset, CLIP), count)
            : factors.predict(loadings);
    double departure = offset - predicted * spread();
    double away = lesser(departure, offset);
    isFresh = Math.abs(away) > FRESH * Math.abs(earlier[0]);
    double run = run(away);

    jumped = logRatio(now, jump, jumps.get());
    departed = departures.get() > 0 ? logRatio(now, departure, departures.get()) : 0;
    far = runRatio(now, run);
    boolean matters = Math.max(Math.abs(offset), Math.abs(departure)) > now.leastTogether();
    lean +=
        (float)
            (NEWEST * ((matters ? departureSpread.standardise(departure, LEAN_CLIP) : 0) - lean));
    boolean isStep = jumped > 0 && Math.abs(jump) > Math.max(now.leastAlone(), STEP * spread());
    jumpsInARow = isStep ? jumpsInARow + 1 : 0;
    isOut = Math.abs(offset) > 2 * spread() || Math.abs(departure) > 2 * departureSpread.get();

    jumps.add(count, jump);
    departures.add(count, departure);
    runs.add(count, run);
    offsetSpread.add(Math.abs(offset), 1, MEMORY);
    departureSpread.add(Math.abs(departure), 1, MEMORY);
    levels.add(count, residual);
  }

  /** Its term in a measure. */
  double term(Measure measure, Sample now) {
    return switch (measure) {
      case SUDDEN -> jumped + departed;
      case FAR -> far;
      case BROAD -> now.watches(lean) ? Math.abs(lean) : 0;
    };
  }

  double jumped() {
    return jumped;
  }

  /** Whether the newest value completes a run of jumps, as at the start of an outage. */
  boolean hasStepped() {
    return jumpsInARow == RUN;
  }

  /** Whether the newest value lies more than two spreads out. */
  boolean isOut() {
    return isOut;
  }

  /** Whether it is so much farther out than the last that its move begins only now. */
  boolean isFresh() {
    return isFresh;
  }

  boolean isYoung() {
    return count < YOUNG;
  }

  RecentLevels levels() {
    return levels;
  }

  /** That of its offsets. */
  double spread() {
    return offsetSpread.get();
  }

  private double run(double departure) {
    double run = departure;
    for (float before : earlier) {
      run = lesser(run, before);
    }
    System.arraycopy(earlier, 0, earlier, 1, earlier.length - 1);
    earlier[0] = (float) departure;
    return run;
  }

  private double runRatio(Sample now, double run) {
    if (Math.abs(run) <= now.leastAlone() || !now.watches(run)) {
      return 0;
    }
    double least = Math.max(LEAST_RUN * departures.get(), LEAST_CHANGE * now.leastAlone());
    double ordinary = Math.max(runs.get(), least);
    return ordinary > 0 ? Math.abs(run) / ordinary : CAP;
  }

  private static double logRatio(Sample now, double distance, double ordinary) {
    double size = Math.abs(distance);
    return size > ordinary && size > now.leastTogether() && now.watches(distance)
        ? Math.log(Math.min(size > now.leastAlone() ? CAP : SMALL_CAP, size / ordinary))
        : 0;
  }

  /** How far a residual lies outside the stretch from 0 to a level. */
  private static double beyond(double residual, double level) {
    return lesser(residual, residual - level);
  }

  /** The one that is nearer to 0, or 0 if they lie on different sides of it. */
  private static double lesser(double one, double other) {
    return one > 0 ? Math.max(0, Math.min(one, other)) : Math.min(0, Math.max(one, other));
  }
}
