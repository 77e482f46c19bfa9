package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.prepare.Steps.Step;
import dev.tailwatch.state.Stored;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies a {@link Transform} to one series. */
public final class Transformer {
  private final Transform transform;
  private final Consumer<Skip> skipped;
  private final @Stored(2) @Nullable Steps steps;
  private final @Stored(3) @Nullable CounterRate counter;
  private @Stored(1) double previous = Double.NaN;

  /** Null unless the observations can be changes: by the transform, or since one was negative. */
  private @Stored(4) @Nullable PriceChecks checks;

  private transient @Nullable String newDoubt;

  Transformer(Transform transform, @Nullable Duration maxGap, Consumer<Skip> skipped) {
    this.transform = transform;
    this.skipped = skipped;
    this.steps = transform == Transform.NONE ? null : new Steps(maxGap);
    this.counter = transform == Transform.RATE ? new CounterRate(skipped) : null;
  }

  /** The observation that a raw value yields, or NaN if it is the first or was skipped. */
  public double next(long timeMicros, double raw) {
    double observation = apply(timeMicros, raw);
    if (checks == null && (observation < 0 || (steps != null && counter == null))) {
      checks = new PriceChecks();
    }
    newDoubt =
        checks == null || Double.isNaN(observation) ? null : checks.add(timeMicros, observation);
    return observation;
  }

  /** What looks wrong with the series, if it is a price; each without a full stop. */
  public List<String> doubts() {
    return checks == null ? List.of() : checks.doubts();
  }

  /** The one of them that the last raw value raised, if any. */
  public @Nullable String newDoubt() {
    return newDoubt;
  }

  private double apply(long timeMicros, double raw) {
    if (!admits(raw)) {
      return Double.NaN;
    }
    if (steps == null) {
      return raw;
    }
    Step step = steps.next(timeMicros);
    if (counter != null) {
      return counter.next(step, timeMicros, raw);
    }
    double before = previous;
    previous = raw;
    if (Double.isNaN(before)) {
      return Double.NaN;
    }
    if (step == Step.GAP) {
      return skip(Skip.GAP);
    }
    double value = transform == Transform.LOG_RETURN ? Math.log(raw / before) : raw - before;
    return Double.isFinite(value) ? value : skip(Skip.NOT_FINITE);
  }

  /** Whether a raw value is usable at all. One that is not has been reported. */
  public boolean admits(double raw) {
    if (!Double.isFinite(raw)) {
      skipped.accept(Skip.NOT_FINITE);
      return false;
    }
    if (transform == Transform.LOG_RETURN && raw <= 0) {
      skipped.accept(Skip.NON_POSITIVE_PRICE);
      return false;
    }
    return true;
  }

  private double skip(Skip reason) {
    skipped.accept(reason);
    return Double.NaN;
  }
}
