package dev.tailwatch.detect;

/** The panes' scores without the gaps, newest first. Scratch space. */
final class Scores {
  final double[] values = new double[PaneLog.CAPACITY];
  final int[] ages = new int[PaneLog.CAPACITY];
  private final double[] totals = new double[PaneLog.CAPACITY + 1];
  private double total;
  int size;

  void clear() {
    size = 0;
    total = 0;
  }

  void append(int age, double score) {
    ages[size] = age;
    values[size] = score;
    total += score;
    totals[size + 1] = total;
    size++;
  }

  double mean(int from, int to) {
    return (totals[to] - totals[from]) / (to - from);
  }

  /** The sum of squares about the mean. */
  double squares(int from, int to) {
    return products(from, to, 0);
  }

  /** The sum of products, about the mean, of the scores that are {@code lag} apart. */
  double products(int from, int to, int lag) {
    double mean = mean(from, to);
    double sum = 0;
    for (int i = from + lag; i < to; i++) {
      sum += (values[i] - mean) * (values[i - lag] - mean);
    }
    return sum;
  }

  /** The standard deviation as successive differences show it, which a shift hardly changes. */
  double jitter() {
    double sum = 0;
    for (int i = 1; i < size; i++) {
      sum += Math.abs(values[i] - values[i - 1]);
    }
    return sum / (size - 1) * Math.sqrt(Math.PI) / 2;
  }

  /** How many scores are younger than {@code age}. */
  int youngerThan(int age) {
    int count = 0;
    while (count < size && ages[count] < age) {
      count++;
    }
    return count;
  }
}
