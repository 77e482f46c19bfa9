package dev.tailwatch.stage;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.stage.AggregateSettings.Take;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Makes one series of its members' observations, which outlives them all.
 *
 * <p>A member with several values in a tick counts with their mean, or for a maximum with their
 * largest. One with none counts with its last, until it ends or is overdue. The quantiles of
 * histograms can be neither added nor averaged, so for those the histograms are merged.
 */
final class Aggregate implements Whole {
  /** A member's last value stands for so many of its paces, which bridges two lost scrapes. */
  private static final double PACES_TO_STAND = 2.5;

  private final String name;
  private final Take take;
  private final Results out;

  /** Each member's last value, by slot; NaN if it has none. */
  private @Stored(1) double[] values = {};

  private @Stored(2) boolean merges;

  Aggregate(String name, Take take, Results out) {
    this.name = name;
    this.take = take;
    this.out = out;
  }

  @Override
  public void tick(Tick tick) {
    Reading merged = take == Take.MAX ? null : merged(tick);
    merges |= merged != null;
    if (merged != null) {
      out.observation(Observation.of(name, tick.timeMicros(), merged));
    } else if (!merges) {
      combine(tick);
    }
  }

  private static @Nullable Reading merged(Tick tick) {
    Histogram sum = null;
    double quantile = 0;
    for (Member member : tick.members()) {
      for (Contribution said : member.now()) {
        if (said instanceof Contribution.Counts counts) {
          Histogram its = requireNonNull(counts.histogram().histogram());
          sum = sum == null ? its : sum.plus(its);
          quantile = counts.histogram().quantile();
        }
      }
    }
    return sum == null ? null : new Reading(Reading.Kind.DELTA_HISTOGRAM, 0, 0, quantile, sum);
  }

  private void combine(Tick tick) {
    boolean fresh = false;
    int count = 0;
    double total = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (Member member : tick.members()) {
      fresh |= update(member);
      double value = values[member.slot()];
      double stands = PACES_TO_STAND * Math.max(member.paceMicros(), tick.stepMicros());
      if (!Double.isNaN(value) && tick.timeMicros() - member.lastMicros() <= stands) {
        count++;
        total += value;
        largest = Math.max(largest, value);
      }
    }
    double result = take == Take.MAX ? largest : take == Take.MEAN ? total / count : total;
    if (fresh && count > 0 && Double.isFinite(result)) {
      out.observation(new Observation(name, tick.timeMicros(), result));
    }
  }

  /** Notes what a member said in this tick, and tells whether that was a value. */
  private boolean update(Member member) {
    int slot = member.slot();
    if (slot >= values.length) {
      values = Arrays.copyOf(values, slot + 1);
    }
    double value = member.isNew() ? Double.NaN : values[slot];
    int count = 0;
    for (Contribution said : member.now()) {
      if (said instanceof Contribution.Value next) {
        count++;
        if (count == 1) {
          value = next.value();
        } else if (take == Take.MAX) {
          value = Math.max(value, next.value());
        } else {
          value += (next.value() - value) / count;
        }
      } else if (said instanceof Contribution.End) {
        value = Double.NaN;
        count = 0;
      }
    }
    values[slot] = value;
    return count > 0;
  }
}
