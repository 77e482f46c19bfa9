package dev.tailwatch.book;

import dev.tailwatch.evt.forecast.VolatilityFilter;
import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Each position's share of the expected shortfall: its mean loss on the book's worst days, over the
 * book's (Tasche, 1999). As in the forecast, a day's losses count in units of the volatility that
 * the book had then. For elliptical returns a share tends to vᵢ(Σv)ᵢ / vᵀΣv.
 */
final class Shares {
  /** The worst days are those of Basel's 97.5% shortfall. */
  private static final double WORST = 0.025;

  /**
   * But they are at least so many, or a tenth of all. The error of a share goes as one over the
   * root of their number.
   */
  private static final int ENOUGH_DAYS = 50;

  /** Days count from when this much of the gross value has prices, but a year's always do. */
  private static final double PRICED = 0.95;

  private static final int YEAR = 250;

  private static final int PAGE_DAYS = 128;
  private static final byte[] BLANK = new byte[PAGE_DAYS * 2 * Double.BYTES];

  private final Closes closes;
  private final int pages;

  /**
   * For each row, the residual of the book's loss and its volatility; NaN before the filter's
   * start.
   */
  private final @Stored.In(Section.FILTERED_LOSSES) PageRing days;

  private @Stored(1) VolatilityFilter filter = new VolatilityFilter();
  private @Stored(2) int pagesUsed;

  // The days that the shares rest on. They follow from the above, and change with few ticks.
  private transient long[] worst = {};
  private transient double leastResidual;
  private transient long searchedFrom;
  private transient double @Nullable [] shares;

  Shares(Closes closes, int returns) {
    this.closes = closes;
    pages = returns / PAGE_DAYS + 2;
    pagesUsed = pages;
    days = new PageRing(pages);
  }

  /** Whether it was stored for another length of the past, so that it must start over. */
  boolean isOutdated() {
    return pagesUsed != pages;
  }

  /** Takes the profit of each row but the first. */
  void startOver(double[] past) {
    filter = new VolatilityFilter();
    days.clear();
    pagesUsed = pages;
    shares = null;
    for (int day = 0; day < past.length; day++) {
      add(closes.first() + 1 + day, past[day]);
    }
  }

  /** Takes the profit of the next row. */
  void add(long row, double profit) {
    double volatility = filter.volatility();
    double residual = filter.add(-profit);
    ByteBuffer.wrap(days.edit(row / PAGE_DAYS, BLANK))
        .putDouble(at(row), residual)
        .putDouble(at(row) + Double.BYTES, volatility);
    shares = residual >= leastResidual ? null : shares;
  }

  private static int at(long row) {
    return (int) (row % PAGE_DAYS) * 2 * Double.BYTES;
  }

  private double residual(long row) {
    return ByteBuffer.wrap(days.get(row / PAGE_DAYS)).getDouble(at(row));
  }

  private double volatility(long row) {
    return ByteBuffer.wrap(days.get(row / PAGE_DAYS)).getDouble(at(row) + Double.BYTES);
  }

  /**
   * The shares of the positions whose past it was given. It is the same array while they are the
   * same, and empty if the book has had no losses to go by.
   */
  double[] of(Valuation valuation, double[] exposures) {
    long from = firstPriced(valuation, exposures);
    int n = (int) (closes.newest() - from + 1);
    int k = Math.max((int) (WORST * n), Math.min(ENOUGH_DAYS, n / 10));
    if (shares == null || k != worst.length || (k > 0 && worst[0] < from) || from < searchedFrom) {
      findWorst(from, k);
      shares = allocate(valuation, exposures);
    }
    searchedFrom = from;
    return shares;
  }

  private long firstPriced(Valuation valuation, double[] exposures) {
    long low = closes.first();
    long high = Math.max(low, closes.newest() - YEAR);
    double needed = PRICED * gross(valuation, exposures, closes.newest());
    for (long row = low; low < high; row = (low + high) / 2) {
      if (gross(valuation, exposures, row) >= needed) {
        high = row;
      } else {
        low = row + 1;
      }
    }
    return low + 1;
  }

  /** Of the positions that have a price in a row. */
  private double gross(Valuation valuation, double[] exposures, long row) {
    byte[] prices = closes.row(row);
    double gross = 0;
    for (int i = 0; i < exposures.length; i++) {
      gross +=
          valuation.isPriced(i, prices) && !Double.isNaN(exposures[i]) ? Math.abs(exposures[i]) : 0;
    }
    return gross;
  }

  private void findWorst(long from, int k) {
    double[] residuals =
        LongStream.rangeClosed(from, closes.newest())
            .mapToDouble(this::residual)
            .filter(Double::isFinite)
            .toArray();
    int n = residuals.length;
    leastResidual =
        k == 0 || n < 2 * k ? Double.NEGATIVE_INFINITY : Ranks.select(residuals, 0, n, n - k);
    worst =
        k == 0 || n < 2 * k
            ? new long[0]
            : LongStream.rangeClosed(from, closes.newest())
                .filter(row -> residual(row) >= leastResidual)
                .toArray();
  }

  /** A position that was listed late has its mean over the days on which it has a return. */
  private double[] allocate(Valuation valuation, double[] exposures) {
    double[] losses = new double[exposures.length];
    int[] counts = new int[exposures.length];
    for (long row : worst) {
      byte[] before = closes.row(row - 1);
      byte[] prices = closes.row(row);
      double volatility = volatility(row);
      for (int i = 0; i < losses.length; i++) {
        double loss = -exposures[i] * valuation.returnOf(i, before, prices) / volatility;
        if (Double.isFinite(loss)) {
          losses[i] += loss;
          counts[i]++;
        }
      }
    }
    Arrays.setAll(losses, i -> counts[i] == 0 ? 0 : losses[i] / counts[i]);
    double total = Arrays.stream(losses).sum();
    return total > 0 && Double.isFinite(total)
        ? Arrays.stream(losses).map(loss -> loss / total).toArray()
        : new double[0];
  }
}
