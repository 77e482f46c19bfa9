package dev.tailwatch.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.GroupLog;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.WorstFirst;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The built-in page as a single file, which needs no server and no network. */
public final class HtmlReport {
  /** Series past this many, worst first, are listed without plots, to keep the file small. */
  static final int MOST_PLOTTED = 200;

  private static final int MOST_PLOTTED_GROUPS = 100;
  private static final int OBSERVATIONS_IN_ALL = 200_000;

  private HtmlReport() {}

  /** How many observations of each series a report of so many series draws. */
  public static int mostObservations(int series) {
    return Math.min(
        Outline.MOST, OBSERVATIONS_IN_ALL / Math.max(1, Math.min(series, MOST_PLOTTED)));
  }

  /** Writes or replaces the file; throws {@link BadInputException} if that cannot be done. */
  public static void write(Path file, String title, List<SeriesDetail> details) {
    write(
        file,
        title,
        details,
        detail -> Outline.of(detail, mostObservations(details.size())),
        Map.of());
  }

  /** The same with other observations than those of each window, and with groups. */
  public static void write(
      Path file,
      String title,
      List<SeriesDetail> details,
      Function<SeriesDetail, Outline> outlines,
      Map<GroupSummary, GroupLog.Past> groups) {
    List<SeriesDetail> worstFirst =
        details.stream()
            .sorted(Comparator.comparing(SeriesDetail::summary, WorstFirst.ORDER))
            .toList();
    Map<String, Double> shares = sharesOfIncidents(groups.values());
    Set<SeriesDetail> plotted = Collections.newSetFromMap(new IdentityHashMap<>());
    worstFirst.stream()
        .sorted(
            Comparator.comparingDouble(
                it -> -shares.getOrDefault(it.summary().estimate().series(), 0.0)))
        .limit(MOST_PLOTTED)
        .forEach(plotted::add);
    ObjectNode report = Json.object().put("title", title);
    ArrayNode series = report.putArray("series");
    for (SeriesDetail detail : worstFirst) {
      series.add(
          plotted.contains(detail)
              ? DetailJson.of(detail, outlines.apply(detail), mostObservations(plotted.size()))
              : Json.tree(Listing.Row.of(detail.summary())));
    }
    addGroups(groups, report.putArray("groups"));
    write(file, HtmlDocument.report(report));
  }

  /** Incidents link to their members, so those that moved most are plotted first. */
  private static Map<String, Double> sharesOfIncidents(Collection<GroupLog.Past> groups) {
    return groups.stream()
        .flatMap(past -> past.incidents().stream())
        .flatMap(incident -> incident.members().stream())
        .collect(Collectors.toMap(Incident.Member::series, Incident.Member::share, Math::max));
  }

  /** Those with the most incidents come first. */
  private static void addGroups(Map<GroupSummary, GroupLog.Past> groups, ArrayNode rows) {
    List<Map.Entry<GroupSummary, GroupLog.Past>> worstFirst = new ArrayList<>(groups.entrySet());
    worstFirst.sort(Map.Entry.comparingByKey(GroupSummary.WORST_FIRST));
    worstFirst.sort(Comparator.comparingInt(it -> -it.getValue().incidents().size()));
    for (Map.Entry<GroupSummary, GroupLog.Past> group : worstFirst) {
      GroupLog.Past past = group.getValue();
      GroupLog.Past unplotted = new GroupLog.Past(List.of(), List.of(), past.incidents());
      rows.add(
          GroupListing.detail(
              group.getKey(), rows.size() < MOST_PLOTTED_GROUPS ? past : unplotted));
    }
  }

  static void write(Path file, String document) {
    try {
      Files.write(file, document.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": " + cause(e), e);
    }
  }

  private static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "its folder does not exist";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        failure instanceof FileSystemException e ? e.getReason() : failure.getMessage());
  }
}
