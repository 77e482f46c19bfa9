package dev.tailwatch.backtest;

import dev.tailwatch.evt.forecast.Backtest;
import dev.tailwatch.evt.forecast.BaselZone;
import dev.tailwatch.model.Forecast;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the tests of one probability come to, in plain words. */
record BacktestVerdict(boolean passed, String text) {
  private static final double SIGNIFICANCE = 0.05;

  /** Acerbi and Székely give a bound for Z₂ at this probability alone. */
  private static final double SHORTFALL_PROBABILITY = 0.025;

  private static final double LEAST_Z2 = -0.7;

  /** Below so many expected breaches, a χ² test has little power and an uncertain size. */
  private static final double FEW = 5;

  /** From this ratio on, a percentage is only a row of digits. */
  private static final double MANY_TIMES = 1e6;

  static BacktestVerdict of(double p, Backtest own, Backtest historical, Backtest normal) {
    List<String> faults = new ArrayList<>();
    if (own.kupiec().pValue() < SIGNIFICANCE) {
      faults.add(
          own.breaches() > own.expectedBreaches()
              ? "there are too many breaches"
              : "there are too few breaches, so the level is too cautious");
    }
    if (own.christoffersen().pValue() < SIGNIFICANCE) {
      faults.add("one breach makes another more likely");
    }
    if (p == Forecast.SCORED && own.worstZone() == BaselZone.RED) {
      faults.add(own.mostBreaches() + " breaches in 250 forecasts reach the red zone");
    }
    if (p == SHORTFALL_PROBABILITY && own.z2() < LEAST_Z2) {
      faults.add("the losses beyond the level are larger than forecast");
    }
    String count =
        String.format(
            Locale.ROOT,
            "%,d %s where %,.1f were expected",
            own.breaches(),
            own.breaches() == 1 ? "breach" : "breaches",
            own.expectedBreaches());
    String outcome;
    if (!faults.isEmpty()) {
      outcome = "Fails, with " + count + ": " + String.join("; ", faults) + ".";
    } else if (own.expectedBreaches() < FEW) {
      outcome = "Passes, with " + count + ", though so few tell little.";
    } else {
      outcome = "Passes, with " + count + ", and no sign that they come in runs.";
    }
    return new BacktestVerdict(faults.isEmpty(), outcome + gain(own, historical, normal));
  }

  private static String gain(Backtest own, Backtest historical, Backtest normal) {
    double first = own.pinballLoss() / historical.pinballLoss();
    double second = own.pinballLoss() / normal.pinballLoss();
    return Double.isFinite(first + second)
        ? " Its pinball loss is "
            + beside(first)
            + " historical simulation's, and "
            + beside(second)
            + " the EWMA normal's."
        : "";
  }

  private static String beside(double ratio) {
    if (ratio >= MANY_TIMES) {
      return "many times";
    }
    long percent = Math.round(100 * (ratio - 1));
    return percent == 0 ? "the same as" : Math.abs(percent) + (percent < 0 ? "% below" : "% above");
  }
}
