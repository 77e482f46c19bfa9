package dev.tailwatch.ingest.prometheus;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.tailwatch.model.BadInputException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What a server's own settings tell of the series that it would send by remote write.
 *
 * @param externalLabels it adds these to what it sends, but not to what it answers
 * @param scrapeIntervals by job, as Prometheus writes them, such as {@code 1m30s}
 * @param metadata the types of the metrics that it scrapes now
 */
record ServerSettings(
    Map<String, String> externalLabels, Map<String, String> scrapeIntervals, Metadata metadata) {
  /**
   * Empty if the server keeps them to itself, as Thanos and Mimir do, whose answers lack no label.
   */
  static ServerSettings of(Server server, Consumer<String> notes) {
    Map<String, String> labels = new TreeMap<>();
    Map<String, String> intervals = new HashMap<>();
    try {
      JsonNode settings =
          new YAMLMapper().readTree(server.ask("/api/v1/status/config", "", 0).yaml);
      settings
          .at("/global/external_labels")
          .properties()
          .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
      for (JsonNode job : settings.path("scrape_configs")) {
        intervals.put(job.path("job_name").asText(), job.path("scrape_interval").asText());
      }
    } catch (IOException | BadInputException e) {
      notes.accept(
          "The server does not show its settings. If it has external_labels, remote write adds"
              + " them, and its series get other names than these.");
    }
    return new ServerSettings(labels, intervals, metadataOf(server));
  }

  private static Metadata metadataOf(Server server) {
    try {
      return server.ask("/api/v1/metadata", "", Long.MAX_VALUE).metadata;
    } catch (IOException | BadInputException e) {
      return new Metadata(); // Names and behaviour then decide, as they do for a file.
    }
  }
}
