package dev.tailwatch.notify;

import dev.tailwatch.model.Secret;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where alerts and incidents are delivered, beside their topics.
 *
 * @param maxAge an alert about an observation older than this, when it is raised, is history and is
 *     not delivered; zero delivers all
 * @param pageUrl the address at which people reach the built-in page, for links
 */
public record NotifySettings(
    Duration maxAge, @Nullable String pageUrl, Alertmanager alertmanager, Webhook webhook) {
  public static final NotifySettings DEFAULTS =
      new NotifySettings(
          Duration.ofHours(1),
          null,
          new Alertmanager(List.of(), Duration.ofMinutes(1)),
          new Webhook(null, Map.of()));

  public NotifySettings {
    if (pageUrl != null) {
      requireUrl("page_url", pageUrl);
    }
  }

  /**
   * The instances of an Alertmanager cluster.
   *
   * @param hold the least time for which an alert stays active there. Alertmanager says nothing of
   *     one that comes and goes within its {@code group_wait} or {@code group_interval}, as a short
   *     burst would.
   */
  public record Alertmanager(List<Secret> urls, Duration hold) {
    public Alertmanager {
      urls = List.copyOf(urls);
      urls.forEach(url -> requireUrl("urls", url.reveal()));
    }
  }

  /** An address to which each alert record is posted. */
  public record Webhook(@Nullable Secret url, Map<String, Secret> headers) {
    public Webhook {
      if (url != null) {
        requireUrl("url", url.reveal());
      }
      headers = Map.copyOf(headers);
      headers.forEach(
          (name, value) -> {
            try {
              HttpRequest.newBuilder().header(name, value.reveal());
            } catch (IllegalArgumentException e) {
              throw new IllegalArgumentException(
                  "headers." + name + " is not a header that can be sent");
            }
          });
    }
  }

  private static void requireUrl(String key, String url) {
    boolean valid;
    try {
      valid = new URI(url).getHost() != null && url.matches("https?://.*");
    } catch (URISyntaxException e) {
      valid = false;
    }
    if (!valid) {
      throw new IllegalArgumentException(key + " must be an address such as http://HOST:PORT");
    }
  }
}
