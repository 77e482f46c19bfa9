package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What was taken out of a series before its γ and θ were measured, and what that leads one to
 * expect at the time of the estimate. Levels are in the unit and sign of the series.
 *
 * @param drift true if a slow drift was taken out, alone or beside a season
 * @param steps how many changes of level within the window were taken out
 * @param expected the median for this time
 * @param risk the rare levels for this time
 * @param swing the lowest and the highest value that is expected over a whole season
 * @param note advice on a setting that would make the baseline fit better
 */
public record Baseline(
    Kind kind,
    @Nullable Boolean drift,
    @Nullable Integer steps,
    @Nullable Double expected,
    List<Level> risk,
    @Nullable Swing swing,
    @Nullable String note) {

  public Baseline {
    expected = orAbsent(expected);
    risk = orAbsent(risk);
    swing = orAbsent(swing);
  }

  /** The longest rhythm that was found, or else whether the level drifts. */
  public enum Kind {
    NONE,
    DRIFT,
    DAILY,
    WEEKLY,
    /** Of the period that the settings give. */
    PERIODIC;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The level that an observation passes with the given probability. */
  public record Level(double probability, double quantile) implements Figures {
    @Override
    public boolean finite() {
      return Double.isFinite(quantile);
    }
  }

  /** The range of a season. */
  public record Swing(double low, double high) implements Figures {
    @Override
    public boolean finite() {
      return Double.isFinite(low) && Double.isFinite(high);
    }
  }

  /** Whether anything was taken out. */
  public boolean adjusts() {
    return kind != Kind.NONE || steps != null;
  }
}
