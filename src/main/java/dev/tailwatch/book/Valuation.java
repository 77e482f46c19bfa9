package dev.tailwatch.book;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The positions of one date, each with the columns of its price and of its exchange rate. */
final class Valuation {
  private static final int NO_RATE = -1;

  final List<Position> positions;

  /** The same for the same positions, in any JVM. */
  final long fingerprint;

  private final int[] prices;
  private final int[] rates;
  private final boolean[] inverted;

  Valuation(List<Position> positions, Closes closes) {
    this.positions = positions;
    prices = new int[positions.size()];
    rates = new int[prices.length];
    inverted = new boolean[prices.length];
    List<String> quoted =
        closes.columns().stream().filter(it -> it.isRate).map(it -> it.name).sorted().toList();
    Map<Rate, Optional<String>> names = new HashMap<>();
    long hash = 0;
    for (int i = 0; i < prices.length; i++) {
      Position position = positions.get(i);
      prices[i] = closes.columnOf(position.series());
      rates[i] = NO_RATE;
      Rate rate = position.rate();
      if (rate != null) {
        Optional<String> name =
            names.computeIfAbsent(rate, it -> quoted.stream().filter(it::isQuotedBy).findFirst());
        rates[i] = name.map(closes::columnOf).orElse(Closes.NONE);
        inverted[i] = name.filter(rate::isInvertedIn).isPresent();
      }
      hash =
          1_000_003 * hash
              + Objects.hash(
                  position.series(),
                  position.converted(),
                  position.value(),
                  position.quantity(),
                  String.valueOf(rate),
                  inverted[i]);
    }
    fingerprint = hash;
  }

  int size() {
    return prices.length;
  }

  /** The columns that a position depends on; {@link Closes#NONE} for one that is missing. */
  int[] columnsOf(int i) {
    return rates[i] == NO_RATE ? new int[] {prices[i]} : new int[] {prices[i], rates[i]};
  }

  private double conversion(int i, byte[] row) {
    if (rates[i] == NO_RATE) {
      return 1;
    }
    return inverted[i] ? 1 / Prices.price(row, rates[i]) : Prices.price(row, rates[i]);
  }

  boolean isPriced(int i, byte[] row) {
    return !Double.isNaN(Prices.price(row, prices[i]) * conversion(i, row));
  }

  /** Whether the position's own market was open. */
  boolean traded(int i, byte[] row) {
    return Prices.isOwn(row, prices[i]);
  }

  /** Each position's market value by the prices of a row; NaN where that cannot be told. */
  double[] exposures(byte[] row) {
    double[] exposures = new double[size()];
    Arrays.setAll(
        exposures,
        i -> positions.get(i).exposure(Prices.price(row, prices[i]), conversion(i, row)));
    return exposures;
  }

  /**
   * A position's return in the book's currency, or NaN. It is over the size of the earlier price,
   * so a fall is a loss also below zero.
   */
  double returnOf(int i, byte[] before, byte[] row) {
    double then = Prices.price(before, prices[i]);
    double now = Prices.price(row, prices[i]);
    if (rates[i] != NO_RATE) {
      then *= conversion(i, before);
      now *= conversion(i, row);
    }
    return (now - then) / Math.abs(then);
  }

  /** What these market values make from one row to the next. One without a return is left out. */
  double profit(double[] exposures, byte[] before, byte[] row) {
    double profit = 0;
    for (int i = 0; i < exposures.length; i++) {
      double part = exposures[i] * returnOf(i, before, row);
      // Neither NaN nor so large that the sum could overflow.
      profit += Math.abs(part) < 1e150 ? part : 0;
    }
    return profit;
  }

  /** The same for each row but the first. */
  double[] past(double[] exposures, Closes closes) {
    double[] past = new double[(int) (closes.newest() - closes.first())];
    for (int day = 0; day < past.length; day++) {
      long row = closes.first() + day;
      past[day] = profit(exposures, closes.row(row), closes.row(row + 1));
    }
    return past;
  }
}
