package dev.tailwatch.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Secret;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One Alertmanager, where labels are an alert's identity and an alert lapses unless it is repeated.
 */
final class AlertmanagerReceiver implements Receiver {
  static final Duration LEASE = Duration.ofMinutes(4);

  /**
   * Alertmanager keeps the later of two ends unless the new one is past by its own clock, which may
   * be so far behind.
   */
  private static final Duration CLOCK_ALLOWANCE = Duration.ofSeconds(5);

  private static final String KIND = "alertmanager";
  private static final Pattern WORD_START = Pattern.compile("(?:^|_)(.)");
  private static final int BATCH = 200;
  private static final ObjectMapper JSON = RecordJson.mapper();

  private final Endpoint endpoint;
  private final String id;
  private final NotifySettings settings;

  private record Posted(
      Map<String, String> labels,
      Map<String, String> annotations,
      @JsonProperty("startsAt") Instant startsAt,
      @JsonProperty("endsAt") Instant endsAt,
      @JsonProperty("generatorURL") @Nullable String link) {}

  private AlertmanagerReceiver(Endpoint endpoint, String id, NotifySettings settings) {
    this.endpoint = endpoint;
    this.id = id;
    this.settings = settings;
  }

  /**
   * One for each distinct address. The first on a host and port is named by those alone, as in
   * release 0.1.0, and so keeps its position. Another adds a digest of its user and path.
   */
  static List<Receiver> all(NotifySettings settings) {
    Map<String, Receiver> byAddress = new LinkedHashMap<>();
    Set<String> hosts = new HashSet<>();
    for (Secret given : settings.alertmanager().urls()) {
      String url = given.reveal().replaceFirst("(/api/v2/alerts)?/*$", "") + "/api/v2/alerts";
      Endpoint endpoint = new Endpoint(url, Map.of());
      URI uri = URI.create(url);
      String user = uri.getUserInfo() == null ? "" : uri.getUserInfo().split(":", 2)[0];
      String address = user + "@" + endpoint.name() + uri.getRawPath();
      String digest = "-" + UUID.nameUUIDFromBytes(address.getBytes(UTF_8));
      String id = KIND + "-" + endpoint.name() + (hosts.add(endpoint.name()) ? "" : digest);
      byAddress.putIfAbsent(address, new AlertmanagerReceiver(endpoint, id, settings));
    }
    return List.copyOf(byAddress.values());
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public Duration hold() {
    return settings.alertmanager().hold();
  }

  @Override
  public Outcome deliver(Episode episode, byte[] json) throws InterruptedException {
    return post(List.of(posted(episode, Instant.now())));
  }

  @Override
  public boolean remind(List<Episode> episodes, Instant now) throws InterruptedException {
    for (int from = 0; from < episodes.size(); from += BATCH) {
      List<Episode> batch = episodes.subList(from, Math.min(episodes.size(), from + BATCH));
      if (post(batch.stream().map(episode -> posted(episode, now)).toList()) == Outcome.RETRIED) {
        return false;
      }
    }
    return true;
  }

  private Posted posted(Episode episode, Instant now) {
    Notice opened = episode.opened();
    Instant end = episode.isOver(now) ? now.minus(CLOCK_ALLOWANCE) : now.plus(LEASE);
    Map<String, String> labels = new HashMap<>(opened.subject());
    labels.put("alertname", alertName(opened.kind()));
    labels.put("id", opened.id());
    labels.put("kind", opened.kind());
    labels.put("severity", Notice.word(opened.severity()));
    // The summary stays that of the firing record: a held alert is first shown after it has ended.
    Map<String, String> annotations =
        new HashMap<>(Map.of("summary", opened.summary(), "since", opened.since().toString()));
    if (!opened.members().isEmpty()) {
      annotations.put("members", opened.members());
    }
    if (episode.isResolved()) {
      annotations.put("resolution", episode.latest().summary());
    }
    String page = settings.pageUrl();
    String link = page == null ? null : page.replaceFirst("/*$", "") + "/?" + opened.pageQuery();
    return new Posted(
        AlertmanagerLabels.join(labels, opened.labels()),
        annotations,
        Collections.min(List.of(opened.time(), now, end)),
        end,
        link);
  }

  /** {@code tail_level} gives {@code TailwatchTailLevel}. */
  private static String alertName(String kind) {
    return "Tailwatch"
        + WORD_START.matcher(kind).replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
  }

  private Outcome post(List<Posted> alerts) throws InterruptedException {
    try {
      return endpoint.post(JSON.writeValueAsBytes(alerts));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }
}
