package dev.tailwatch.service;

import dev.tailwatch.config.ServiceSettings;
import java.util.List;
import java.util.Locale;

/** Applies the {@code log} setting. It reaches only loggers that are made afterwards. */
public final class Logging {
  private static final String LOGGER = "org.slf4j.simpleLogger.log.";

  private Logging() {}

  public static void apply(ServiceSettings.LogLevel level) {
    if (level == ServiceSettings.LogLevel.QUIET) {
      return;
    }
    // Kafka's own debug level is a flood, and shows the content of requests.
    String libraries = level == ServiceSettings.LogLevel.WARN ? "warn" : "info";
    List.of("org", "io", "kafka").forEach(root -> System.setProperty(LOGGER + root, libraries));
    System.setProperty(LOGGER + "dev.tailwatch", level.name().toLowerCase(Locale.ROOT));
  }
}
