package dev.tailwatch.notify;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Joins a series' labels to Tailwatch's own, under names that every Alertmanager takes. */
final class AlertmanagerLabels {
  /** As Prometheus renames a scraped label that collides with one of its own. */
  private static final String TAKEN = "exported_";

  private static final Pattern INVALID = Pattern.compile("[^a-zA-Z0-9_]");

  private AlertmanagerLabels() {}

  /** None is lost, and a name that was valid is not displaced by one that had to be changed. */
  static Map<String, String> join(Map<String, String> own, Map<String, String> ofSeries) {
    Map<String, String> all = new TreeMap<>(own);
    ofSeries.entrySet().stream()
        .sorted(
            Comparator.comparing(
                    (Map.Entry<String, String> label) ->
                        own.containsKey(label.getKey())
                            || !valid(label.getKey()).equals(label.getKey()))
                .thenComparing(Map.Entry::getKey))
        .forEachOrdered(
            label -> {
              String name = valid(label.getKey());
              while (all.putIfAbsent(name, label.getValue()) != null) {
                name = TAKEN + name;
              }
            });
    return all;
  }

  private static String valid(String name) {
    String plain = INVALID.matcher(name).replaceAll("_");
    return plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "_" + plain : plain;
  }
}
