package dev.tailwatch.book;

import dev.tailwatch.model.Observation;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Simulated closes of the series S0, S1 and so on, on weekdays from Monday 2000-01-03. Their
 * returns are elliptical: normal with one common factor, times one heavy-tailed GARCH volatility.
 */
public final class Market {
  /** By series and day. NaN stands for no price. */
  public final double[][] closes;

  public Market(int series, int days, long seed) {
    closes = new double[series][days];
    Random random = new Random(seed);
    double variance = 1;
    for (int day = 0; day < days; day++) {
      // Student's t with 6 degrees of freedom, and a variance of 1.
      double mixing =
          Math.sqrt(4 / DoubleStream.generate(random::nextGaussian).limit(6).map(z -> z * z).sum());
      double scale = Math.sqrt(variance) * mixing;
      double factor = random.nextGaussian();
      for (int i = 0; i < series; i++) {
        double change = 0.01 * scale * (beta(i) * factor + own(i) * random.nextGaussian());
        closes[i][day] = day == 0 ? 100 : closes[i][day - 1] * (1 + Math.max(-0.9, change));
      }
      variance = 0.03 + 0.07 * scale * scale * factor * factor + 0.9 * variance;
    }
  }

  private static double beta(int series) {
    return 0.5 + 0.25 * (series % 5);
  }

  private static double own(int series) {
    return 0.6 + 0.3 * (series % 3);
  }

  /** vᵢ(Σv)ᵢ / vᵀΣv for these values of the first series. */
  public static double[] shares(double... values) {
    double loading = IntStream.range(0, values.length).mapToDouble(i -> values[i] * beta(i)).sum();
    double[] parts = new double[values.length];
    Arrays.setAll(parts, i -> values[i] * (beta(i) * loading + own(i) * own(i) * values[i]));
    double variance = Arrays.stream(parts).sum();
    return Arrays.stream(parts).map(part -> part / variance).toArray();
  }

  public static LocalDate date(int day) {
    return LocalDate.of(2000, 1, 3).plusWeeks(day / 5).plusDays(day % 5);
  }

  public static long micros(int day) {
    return date(day).toEpochDay() * Closes.DAY;
  }

  public double returnOf(int series, int day) {
    return closes[series][day] / closes[series][day - 1] - 1;
  }

  /** Day by day. */
  public List<Observation> observations(int from, int until) {
    List<Observation> all = new ArrayList<>();
    for (int day = from; day < until; day++) {
      for (int i = 0; i < closes.length; i++) {
        if (!Double.isNaN(closes[i][day])) {
          all.add(new Observation("S" + i, micros(day), closes[i][day]));
        }
      }
    }
    return all;
  }

  /** Writes a file with a row for each close. */
  public Path write(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("date,series,close\n");
      for (int day = 0; day < closes[0].length; day++) {
        String date = date(day).toString();
        for (Observation close : observations(day, day + 1)) {
          out.write(date + "," + close.series() + "," + close.value() + "\n");
        }
      }
    }
    return file;
  }

  /** A book of the first series, with these amounts in a column of that name. */
  public static String book(String column, double... amounts) {
    return IntStream.range(0, amounts.length)
        .mapToObj(i -> "S" + i + "," + amounts[i] + "\n")
        .collect(Collectors.joining("", "series," + column + "\n", ""));
  }
}
