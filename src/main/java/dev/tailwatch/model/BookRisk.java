package dev.tailwatch.model;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The positions for which a book's estimate was made: a part of that estimate.
 *
 * @param positions those that are held, the largest share first
 * @param unpriced those that are left out, since they have had no price or no exchange rate
 * @param stale the prices that have long stood still, so that their risk is understated
 * @param note the last two in words; null if both are empty
 * @param worstDays of these positions, worst first; only a report on a history has them
 * @param tailDependence likewise: the pairs among the largest positions, closest first
 * @param paired the positions of those pairs, with those that crash together side by side
 */
public record BookRisk(
    List<Position> positions,
    List<String> unpriced,
    List<String> stale,
    @Nullable String note,
    List<Day> worstDays,
    List<Pair> tailDependence,
    List<String> paired) {

  /**
   * A position crashes on this share of its days, its worst. So χ is as much if by chance alone.
   */
  public static final double CRASH = 0.05;

  public BookRisk {
    positions = Objects.requireNonNullElse(positions, List.of());
    unpriced = Objects.requireNonNullElse(unpriced, List.of());
    stale = Objects.requireNonNullElse(stale, List.of());
    worstDays = Objects.requireNonNullElse(worstDays, List.of());
    tailDependence = Objects.requireNonNullElse(tailDependence, List.of());
    paired = Objects.requireNonNullElse(paired, List.of());
  }

  public BookRisk with(List<Day> days, List<Pair> pairs, List<String> inOrder) {
    return new BookRisk(positions, unpriced, stale, note, days, pairs, inOrder);
  }

  /**
   * One position.
   *
   * @param value in the book's currency, negative if short; null if that takes a price that it
   *     lacks
   * @param share of the expected shortfall, negative for a hedge; null while there are too few days
   */
  public record Position(String series, @Nullable Double value, @Nullable Double share) {}

  /** What the positions would have made on a past day, and the one that would have lost most. */
  public record Day(Instant time, double value, String worstSeries, double worstValue) {}

  /**
   * How often one position crashes on the days when the other does, with a 95% interval.
   *
   * @param days on how many both had a return
   */
  public record Pair(String first, String second, double chi, double low, double high, int days) {}
}
