package dev.tailwatch.ingest.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.util.regex.Pattern;

/**
 * A query over a range, asked in pieces that both the server and the heap can take. Each begins one
 * step after the last, so no point is missed or repeated.
 *
 * <p>A range query fills a gap between scrapes with the sample before it, which makes a counter
 * stall and then leap. So a plain selector is asked for its raw samples, and a step gives the last
 * of those in it, at its own time.
 */
final class Pages {
  /** The most points of a series that Prometheus gives in one answer. */
  static final int MOST_POINTS = 11_000;

  /**
   * The first page is short, to show a bad query at once and to learn how many series there are.
   */
  private static final int FIRST_POINTS = 250;

  /** How Prometheus, Thanos, Mimir and VictoriaMetrics say that a shorter range might do. */
  private static final Pattern TOO_MUCH =
      Pattern.compile("(?i)too many|exceed|timed out|timeout|limit\\b|cannot select more");

  private static final Pattern STRING =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|`[^`]*`");
  private static final Pattern METRIC = Pattern.compile("[a-zA-Z_:][\\w:]*");

  /**
   * Raw samples cost a request the more, the longer the step, while a filled gap matters the less.
   */
  private static final long LONGEST_RAW_STEP_MILLIS = 3_600_000;

  private final Server server;
  private final History.Query query;
  private final long mostValues;
  private final long total;
  private boolean raw;
  private long done;
  private long points = FIRST_POINTS;
  private long mostPoints = MOST_POINTS;

  /** No page holds more than {@code mostValues}. */
  Pages(Server server, History.Query query, long mostValues) {
    this.server = server;
    this.query = query;
    this.mostValues = mostValues;
    this.total = query.points();
    String promql = query.promql().strip();
    int open = promql.indexOf('{');
    String metric = (open < 0 ? promql : promql.substring(0, open)).strip();
    this.raw =
        query.stepMillis() <= LONGEST_RAW_STEP_MILLIS
            && (open == 0 || METRIC.matcher(metric).matches())
            && (open < 0
                || STRING.matcher(promql.substring(open)).replaceAll("").matches("\\{[^{}#]*}"));
  }

  /** Whether the pages hold samples as they were scraped, so that none is repeated. */
  boolean areRaw() {
    return raw;
  }

  boolean hasNext() {
    return done < total;
  }

  double fractionDone() {
    return (double) done / (double) total;
  }

  Answer next() throws IOException {
    while (true) {
      long asked = Math.min(Math.min(points, mostPoints), total - done);
      Answer answer;
      try {
        answer = raw ? askRaw(asked) : askRange(asked);
      } catch (Answer.TooLarge e) {
        if (asked == 1) {
          throw new BadInputException(
              "the query gives too many series to hold; narrow it, or aggregate", e);
        }
        points = Math.max(1, asked / 4);
        continue;
      }
      if (answer.status.equals("success")) {
        done += asked;
        // Half of the room is left for series that begin later.
        points = Math.max(1, asked * (mostValues / 2) / Math.max(1, answer.weight()));
        return answer;
      }
      if (asked == 1 || !isTooMuch(answer)) {
        throw new BadInputException(
            server + " refused the query: " + Excerpt.of(answer.error, 1000));
      }
      mostPoints = Math.max(1, asked / 4);
    }
  }

  private static boolean isTooMuch(Answer refusal) {
    return !refusal.error.contains("parse error") && TOO_MUCH.matcher(refusal.error).find();
  }

  /** If the first page is refused, the range query either works or has the better words for why. */
  private Answer askRaw(long asked) throws IOException {
    long from = point(-1);
    long until = point(asked - 1);
    String selector = query.promql().strip() + "[" + (until - from) + "ms]";
    try {
      Answer answer =
          server.ask("/api/v1/query", form(selector) + "&time=" + seconds(until), mostValues);
      answer.series.forEach(samples -> samples.thin(from, query.stepMillis()));
      if (done > 0 || answer.status.equals("success") || (asked > 1 && isTooMuch(answer))) {
        return answer;
      }
    } catch (BadInputException e) {
      if (done > 0) {
        throw e;
      }
    }
    raw = false;
    return askRange(asked);
  }

  private Answer askRange(long asked) throws IOException {
    String form =
        form(query.promql())
            + "&start="
            + seconds(point(0))
            + "&end="
            + seconds(point(asked - 1))
            + "&step="
            + seconds(query.stepMillis());
    return server.ask("/api/v1/query_range", form, mostValues);
  }

  /** The time of a point, counted from the first of the next page. */
  private long point(long index) {
    return query.firstMillis() + (done + index) * query.stepMillis();
  }

  private static String form(String promql) {
    return "query=" + URLEncoder.encode(promql, UTF_8);
  }

  private static String seconds(long millis) {
    return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
  }
}
