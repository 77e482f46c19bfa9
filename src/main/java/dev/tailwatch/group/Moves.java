package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * How far a member has moved, in the terms of each {@link Measure}. It takes three distances of its
 * residual:
 *
 * <ul>
 *   <li>the <i>jump</i>, from its last dozen values;
 *   <li>the <i>shift</i>, from its last hundred;
 *   <li>the <i>departure</i>, from the shift that the other members predict for it.
 * </ul>
 *
 * <p>Between its recent level and the expected one there is no distance, so a return is no move.
 */
final class Moves {
  /** A member counts after so many judged values, when it has its ordinary peaks. */
  private static final int YOUNG = 4 * OrdinaryPeak.BLOCK;

  /** A run is what so many values in a row reach, which lone spikes do not. */
  @Tuned(low = 3, high = 5)
  static final int RUN = 4;

  /** No value counts for more than so many ordinary peaks. From the trial on twenty servers. */
  @Tuned(low = 10, high = 50)
  private static final double CAP = 20;

  /** The ordinary run is at least this share of the ordinary peak, where runs are too rare. */
  @Tuned(low = 0.05, high = 0.2)
  private static final double LEAST_RUN = 0.1;

  private static final double BOTH = 1;
  private static final double FLOOR = 0.5;
  private static final double SFLOOR = 0;
  private static final double FALL = 0;

  private @Stored(1) long count;
  private final @Stored(2) RecentLevels levels = new RecentLevels();
  final @Stored(3) Factors.Loadings loadings = new Factors.Loadings();
  private final @Stored(4) OrdinaryPeak jumps = new OrdinaryPeak();
  private final @Stored(5) OrdinaryPeak departures = new OrdinaryPeak();
  private final @Stored(6) OrdinaryPeak runs = new OrdinaryPeak();
  private final @Stored(7) Lean shifted = new Lean();
  private final @Stored(8) Lean departed = new Lean();

  /** The departures before this one, newest first. */
  private final @Stored(9) float[] earlier = new float[RUN - 1];

  private transient double sudden;
  private transient double far;

  boolean isYoung() {
    return count < YOUNG;
  }

  RecentLevels levels() {
    return levels;
  }

  /** The usual size of its shifts. */
  double spread() {
    return shifted.spread();
  }

  /** Tells the factors of its value. */
  void inform(Factors factors, Sample now) {
    factors.add(loadings, standardised(now));
  }

  /** Takes the value, once the factors are solved, with or without it. */
  void add(Sample now, Factors factors, boolean informed) {
    count++;
    float residual = now.residual();
    double jump = count == 1 ? 0 : beyond(residual, levels.fast());
    double shift = beyond(residual, levels.slow());
    double predicted =
        informed
            ? factors.predictAndLearn(loadings, standardised(now), count)
            : factors.predict(loadings);
    double departure = shift - predicted * spread();
    double run =
        run(
            BOTH == 1
                ? lesser(departure, shift)
                : BOTH == 2 ? lesser(departure, residual) : departure);

    sudden =
        logRatio(now, jump, jumps)
            + (departures.get() > 0 ? logRatio(now, departure, departures) : 0);
    double ordinaryRun =
        Math.max(runs.get(), Math.max(LEAST_RUN * departures.get(), FLOOR * now.leastAlone()));
    far = !matters(now, run) ? 0 : ordinaryRun > 0 ? Math.abs(run) / ordinaryRun : CAP;

    jumps.add(count, jump);
    departures.add(count, departure);
    runs.add(count, run);
    boolean matters = Math.max(Math.abs(shift), Math.abs(departure)) > now.leastTogether();
    shifted.add(shift, matters);
    departed.add(departure, matters);
    levels.add(count, residual);
  }

  /** The log of its jump over the ordinary peak, plus that of its departure. */
  double sudden() {
    return sudden;
  }

  /** Its run of departures, as a multiple of the ordinary one. */
  double far() {
    return far;
  }

  double shifted() {
    return shifted.get();
  }

  double departed() {
    return departed.get();
  }

  private double standardised(Sample now) {
    return shifted.inSpreads(beyond(now.residual(), levels.slow()), TypicalSize.CLIP);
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

  private static double logRatio(Sample now, double distance, OrdinaryPeak ordinary) {
    double size = Math.abs(distance);
    double o = Math.max(ordinary.get(), SFLOOR * now.leastAlone());
    return size > o && matters(now, distance) ? Math.log(Math.min(CAP, size / o)) : 0;
  }

  private static boolean matters(Sample now, double distance) {
    return Math.abs(distance) > now.leastAlone() && now.watches(distance);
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
