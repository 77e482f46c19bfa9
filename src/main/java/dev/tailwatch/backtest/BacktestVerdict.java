package dev.tailwatch.backtest;

import dev.tailwatch.evt.forecast.BaselZone;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestResult.Scores;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.monitor.prepare.Standstill;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What the tests of one probability come to, in plain words.
 *
 * @param methods Tailwatch, historical simulation, the EWMA normal, and perhaps the user's
 */
record BacktestVerdict(
    double p, long forecasts, int horizon, List<Scores> methods, Standstill standstill) {
  /** Acerbi and Székely give a bound for Z₂ at this probability alone. */
  private static final double SHORTFALL_PROBABILITY = 0.025;

  private static final double LEAST_Z2 = -0.7;

  /** Below so many expected breaches, a χ² test has little power and an uncertain size. */
  private static final double FEW = 5;

  /** From this ratio on, a percentage is only a row of digits. */
  private static final double MANY_TIMES = 1e6;

  /** A quarter of Basel's year without a move is enough to turn its count green. */
  private static final int STALE = BaselZone.DAYS / 4;

  boolean passed() {
    return faults().isEmpty();
  }

  private List<String> faults() {
    Scores own = methods.get(0);
    List<String> faults = new ArrayList<>();
    if (standstill.length() >= STALE) {
      faults.add(standstill.describe());
    }
    if (own.kupiec().rejects()) {
      faults.add(
          own.breaches() > p * forecasts
              ? "there are too many breaches"
              : "there are too few breaches, so the level is too cautious");
    }
    if (own.christoffersen().rejects()) {
      faults.add("one breach makes another more likely");
    }
    BacktestResult.Basel basel = own.basel();
    if (p == Forecast.SCORED && basel != null && basel.worstZone() == Forecast.Zone.RED) {
      faults.add(basel.worstBreaches() + " breaches in 250 forecasts reach the red zone");
    }
    // Its bound is for 250 periods that do not overlap, and too strict for fewer.
    boolean enough = forecasts / horizon >= BaselZone.DAYS;
    if (p == SHORTFALL_PROBABILITY && enough && own.z2() != null && own.z2() < LEAST_Z2) {
      faults.add("the losses beyond the level are larger than forecast");
    }
    return faults;
  }

  String text() {
    long breaches = methods.get(0).breaches();
    String count =
        String.format(
            Locale.ROOT,
            "%,d %s where %,.1f were expected",
            breaches,
            breaches == 1 ? "breach" : "breaches",
            p * forecasts);
    String outcome;
    if (!passed()) {
      outcome = "Fails, with " + count + ": " + String.join("; ", faults()) + ".";
    } else if (p * forecasts / horizon < FEW) {
      outcome =
          "Passes, with "
              + count
              + ", though so few "
              + (horizon == 1 ? "" : "separate periods ")
              + "tell little.";
    } else {
      outcome =
          "Passes, with "
              + count
              + ", and no sign that they come in runs"
              + (horizon == 1 ? "." : " beyond the overlap of periods.");
    }
    return outcome + gain();
  }

  private String gain() {
    if (!Double.isFinite(ratio(1) + ratio(2))) {
      return "";
    }
    boolean compared = methods.size() > 3 && Double.isFinite(ratio(3));
    return " Its pinball loss is "
        + (compared ? beside(ratio(3)) + " yours, " : "")
        + beside(ratio(1))
        + " historical simulation's, and "
        + beside(ratio(2))
        + " the EWMA normal's.";
  }

  private double ratio(int method) {
    return methods.get(0).pinballOver(methods.get(method));
  }

  private static String beside(double ratio) {
    if (ratio >= MANY_TIMES) {
      return "many times";
    }
    long percent = Math.round(100 * (ratio - 1));
    return percent == 0 ? "the same as" : Math.abs(percent) + (percent < 0 ? "% below" : "% above");
  }
}
