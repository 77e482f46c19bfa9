package dev.tailwatch.process;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The kinds of model, each with its parameters and their defaults. */
enum Family {
  STUDENT("df=3", "Student's t; gamma 1/df"),
  CAUCHY("", "gamma 1"),
  FRECHET("gamma=0.5", "Frechet"),
  PARETO("gamma=0.5", "exact Pareto, from 1 up"),
  BURR("gamma=0.5,rho=-0.5", "Burr, with second-order parameter rho"),
  GAUSSIAN("", "gamma 0"),
  EXPONENTIAL("", "gamma 0"),
  UNIFORM("", "on (0, 1); gamma -1"),
  LOGNORMAL("sigma=1", "gamma 0, though it looks heavy"),
  NEGATIVE_BINOMIAL("mean=20,size=3", "counts, with many ties"),
  MAX_AR("theta=0.5,gamma=1", "max-autoregressive (MAR, ARMAX)"),
  MM1("gamma=1", "moving maxima 1/6, 1/2, 1/3; theta 0.5"),
  MM2("gamma=1", "moving maxima 1/3, 1/6, 1/2; theta 0.5"),
  AR("phi=0.5", "Gaussian autoregression; theta 1"),
  AR_CAUCHY("phi=-0.6", "Cauchy autoregression; theta 0.64"),
  AR_UNIFORM("m=2", "uniform autoregression; theta 1 - 1/m^2"),
  MCBEV("alpha=0.5", "logistic Markov chain; theta 0.328"),
  GARCH("alpha=0.25,beta=0.7,df=0", "GARCH(1,1); df 0 is Gaussian noise"),
  SV("df=3,phi=0.98,sigma=0.08", "Student's t with stochastic volatility; theta 1");

  private final String defaults;
  private final String description;

  Family(String defaults, String description) {
    this.defaults = defaults;
    this.description = description;
  }

  /** Finds a family, ignoring case and punctuation, also by the names that the papers use. */
  static Family named(String text) {
    String key = text.toLowerCase(Locale.ROOT).replace('é', 'e').replaceAll("[-_ ()]", "");
    String name =
        switch (key) {
          case "mar", "armax", "maxautoregressive" -> "maxar";
          case "mmi" -> "mm1";
          case "mmii" -> "mm2";
          case "arunif" -> "aruniform";
          case "normal" -> "gaussian";
          case "t", "studentt" -> "student";
          case "counts", "negbin" -> "negativebinomial";
          default -> key;
        };
    for (Family family : values()) {
      if (family.toString().replace("-", "").equals(name)) {
        return family;
      }
    }
    String known = Arrays.stream(values()).map(Family::toString).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "no model \""
            + text
            + "\"; choose from "
            + known
            + " (parameters follow a colon: student:3)");
  }

  Law law(Parameters given) {
    return switch (this) {
      case STUDENT -> student(df(given));
      case CAUCHY -> Law.iid(1, Noise::cauchy);
      case FRECHET -> frechet(gamma(given));
      case PARETO -> pareto(gamma(given));
      case BURR -> burr(gamma(given), given.between("rho", -10, 0));
      case GAUSSIAN -> Law.iid(0, Noise::gaussian);
      case EXPONENTIAL -> Law.iid(0, Noise::exponential);
      case UNIFORM -> Law.iid(-1, Noise::uniform);
      case LOGNORMAL -> lognormal(given.upTo("sigma", 10));
      case NEGATIVE_BINOMIAL ->
          negativeBinomial(
              given.upTo("mean", 10_000),
              given.require("size", given.get("size") >= 0.1, "at least 0.1"));
      case MAX_AR -> Chains.maxAutoregressive(given.upTo("theta", 1), gamma(given));
      case MM1 -> Chains.movingMaxima(gamma(given), 1 / 6.0, 1 / 2.0, 1 / 3.0);
      case MM2 -> Chains.movingMaxima(gamma(given), 1 / 3.0, 1 / 6.0, 1 / 2.0);
      case AR -> Chains.gaussian(given.between("phi", -1, 1));
      case AR_CAUCHY -> Chains.cauchy(given.between("phi", -1, 1));
      case AR_UNIFORM ->
          Chains.uniform(
              given.require(
                  "m", given.get("m") >= 2 && given.get("m") % 1 == 0, "a whole number from 2"));
      case MCBEV ->
          Chains.logistic(
              given.require(
                  "alpha", given.get("alpha") >= 0.1 && given.get("alpha") <= 1, "from 0.1 to 1"));
      case GARCH -> Garch.law(given);
      case SV ->
          stochasticVolatility(df(given), given.between("phi", -1, 1), given.upTo("sigma", 1));
    };
  }

  String defaults() {
    return defaults;
  }

  String usage() {
    return String.format(
        Locale.ROOT, "%-34s%s", this + (defaults.isEmpty() ? "" : ":" + defaults), description);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static double gamma(Parameters given) {
    return given.upTo("gamma", 5);
  }

  private static double df(Parameters given) {
    return given.require("df", given.get("df") >= 0.2, "at least 0.2");
  }

  /**
   * Student's t times exp(h), with h = φ h₋₁ + σ ε for Gaussian ε. Extremes cluster at every finite
   * level, but not in the limit. Davis and Mikosch (2009).
   */
  private static Law stochasticVolatility(double df, double phi, double sigma) {
    return new Law(
        1 / df,
        1,
        false,
        noise -> {
          double[] logScale = {sigma / Math.sqrt(1 - phi * phi) * noise.gaussian()};
          return () -> {
            logScale[0] = phi * logScale[0] + sigma * noise.gaussian();
            return Math.exp(logScale[0]) * noise.student(df);
          };
        });
  }

  private static Law student(double df) {
    return Law.iid(1 / df, noise -> noise.student(df));
  }

  private static Law frechet(double gamma) {
    return Law.iid(gamma, noise -> Math.pow(noise.exponential(), -gamma));
  }

  private static Law pareto(double gamma) {
    return Law.iid(gamma, noise -> Math.exp(gamma * noise.exponential()));
  }

  private static Law burr(double gamma, double rho) {
    return Law.iid(gamma, noise -> Math.pow(Math.expm1(-rho * noise.exponential()), -gamma / rho));
  }

  private static Law lognormal(double sigma) {
    return Law.iid(0, noise -> Math.exp(sigma * noise.gaussian()));
  }

  /** By inversion of a table. Counts lie in no domain of attraction, so they have no γ. */
  private static Law negativeBinomial(double mean, double size) {
    double odds = mean / (mean + size);
    double[] cumulative =
        new double
            [(int) (mean + 40 * (1 + Math.sqrt(mean) + mean / Math.min(size, Math.sqrt(size))))];
    double logMass = size * Math.log1p(-odds);
    double sum = 0;
    for (int count = 0; count < cumulative.length; count++) {
      sum += Math.exp(logMass);
      cumulative[count] = sum;
      logMass += Math.log(odds * (count + size) / (count + 1));
    }
    double total = sum;
    return Law.iid(
        Double.NaN,
        noise -> {
          int found = Arrays.binarySearch(cumulative, total * noise.uniform());
          return found < 0 ? -found - 1 : found;
        });
  }
}
