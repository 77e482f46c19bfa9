package dev.tailwatch.monitor.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The alerts of one tail that fire now, and its most recent alert records, kept for display. */
public final class RecentAlerts {
  /** How many records are kept. */
  public static final int RECENT = 16;

  // Both are JSON, a record a line. The recent ones are deflated, to about a fifth.
  private @Stored.In(Section.FIRING) byte @Nullable [] firingLines;
  private @Stored.In(Section.RECENT_ALERTS) byte @Nullable [] recentLines;
  private transient List<Alert> firing = List.of();
  private transient List<Alert> unsaved = List.of();

  public void add(Alert alert) {
    List<Alert> open = new ArrayList<>(firing);
    open.removeIf(other -> other.id().equals(alert.id()));
    if (alert.state() == Alert.State.FIRING) {
      open.add(alert);
    }
    firing = List.copyOf(open);

    unsaved = newest(unsaved, List.of(alert));
  }

  public List<Alert> firing() {
    return firing;
  }

  public List<Alert> recent() {
    return newest(parse(inflated(recentLines)), unsaved);
  }

  @Stored.BeforeSave
  void pack() {
    if (!unsaved.isEmpty()) {
      firingLines = join(lines(firing));
      recentLines = deflated(join(newest(split(inflated(recentLines)), lines(unsaved))));
      unsaved = List.of();
    }
  }

  @Stored.AfterLoad
  void unpack() {
    firing = parse(firingLines);
  }

  /** The records on a page of {@link Section#FIRING}; none if there is no page. */
  public static List<Alert> parse(byte @Nullable [] page) {
    return split(page).stream()
        .map(line -> RecordJson.read(line.getBytes(UTF_8), Alert.class))
        .toList();
  }

  private static <T> List<T> newest(List<T> older, List<T> newer) {
    List<T> all = new ArrayList<>(older);
    all.addAll(newer);
    return List.copyOf(all.subList(Math.max(0, all.size() - RECENT), all.size()));
  }

  private static List<String> lines(List<Alert> alerts) {
    return alerts.stream().map(alert -> new String(RecordJson.write(alert), UTF_8)).toList();
  }

  private static byte[] join(List<String> lines) {
    return String.join("\n", lines).getBytes(UTF_8);
  }

  private static List<String> split(byte @Nullable [] page) {
    return page == null ? List.of() : new String(page, UTF_8).lines().toList();
  }

  private static byte[] deflated(byte[] bytes) {
    return drain(new DeflaterInputStream(new ByteArrayInputStream(bytes)));
  }

  private static byte @Nullable [] inflated(byte @Nullable [] page) {
    return page == null ? null : drain(new InflaterInputStream(new ByteArrayInputStream(page)));
  }

  private static byte[] drain(InputStream in) {
    try (in) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
