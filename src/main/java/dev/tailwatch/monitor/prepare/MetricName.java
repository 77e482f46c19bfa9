package dev.tailwatch.monitor.prepare;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What the conventions of Prometheus and OpenTelemetry make of a series' name.
 *
 * @param counter it ends as a counter's does
 * @param bad it counts errors or spent time, so that less is never an incident
 * @param traffic it is a rate or a share of successes, so that less may be one
 * @param health it is 1 while all is well, so that only less is one
 * @param constant it only carries labels
 */
public record MetricName(
    boolean counter, boolean bad, boolean traffic, boolean health, boolean constant) {
  private static final Pattern COUNTER = Pattern.compile("[\\w:.]+_(total|count|sum|bucket)");
  private static final Pattern HEALTH = Pattern.compile("([\\w:.]*[_:.])?(up|success)");
  private static final Pattern BAD =
      words("errors?|errs?|fail(ed|s|ures?)?|drop(ped|s)?|timeouts?|rejected|exceptions?|sum$");
  private static final Pattern FAILED_STATUS =
      Pattern.compile("[{,] ?[\\w.]*(code|status)=\"?([45](\\d\\d|xx)|error|fail)");
  private static final Pattern TRAFFIC =
      words("i?rate(\\d+[smh])?|increase|[rq]ps|throughput|success(es|ful)?|availability");

  /** A quantile of durations is made from rates, but is none. */
  private static final Pattern STATISTIC = Pattern.compile("quantile|\\.(p\\d\\d|max|mean)$");

  public static MetricName of(String series) {
    int brace = series.indexOf('{');
    // A capital letter inside a word begins another: node_netstat_Tcp_InErrs.
    String metric = brace < 0 ? series : series.substring(0, brace);
    String words = metric.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
    boolean bad = BAD.matcher(words).find() || FAILED_STATUS.matcher(series).find();
    return new MetricName(
        COUNTER.matcher(metric).matches(),
        bad,
        !bad && TRAFFIC.matcher(words).find() && !STATISTIC.matcher(words).find(),
        HEALTH.matcher(metric).matches(),
        metric.endsWith("_info"));
  }

  /** Whether a name alone shows a metric, and not a price or some other measurement. */
  public static boolean isOfMetric(String series) {
    return (series.endsWith("}") && series.indexOf('{') > 0)
        || series.equals("up")
        || series.endsWith("_total");
  }

  private static Pattern words(String choices) {
    return Pattern.compile("(?<![a-z])(" + choices + ")(?![a-z])");
  }
}
