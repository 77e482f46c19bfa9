package dev.tailwatch.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.WorstFirst;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The built-in page as a single file, which needs no server and no network. */
public final class HtmlReport {
  /** Series past this many, worst first, are listed without plots, to keep the file small. */
  static final int MOST_PLOTTED = 200;

  private static final int OBSERVATIONS_IN_ALL = 200_000;

  private HtmlReport() {}

  /** How many observations of each series a report of so many series draws. */
  public static int mostObservations(int series) {
    return Math.min(
        Outline.MOST, OBSERVATIONS_IN_ALL / Math.max(1, Math.min(series, MOST_PLOTTED)));
  }

  /** Writes or replaces the file; throws {@link BadInputException} if that cannot be done. */
  public static void write(Path file, String title, List<SeriesDetail> details) {
    write(file, title, details, detail -> Outline.of(detail, mostObservations(details.size())));
  }

  /** The same with other observations than those of each window. */
  public static void write(
      Path file,
      String title,
      List<SeriesDetail> details,
      Function<SeriesDetail, Outline> outlines) {
    List<SeriesDetail> worstFirst =
        details.stream()
            .sorted(Comparator.comparing(SeriesDetail::summary, WorstFirst.ORDER))
            .toList();
    int plotted = Math.min(worstFirst.size(), MOST_PLOTTED);
    ObjectNode report = Json.object().put("title", title);
    ArrayNode series = report.putArray("series");
    for (SeriesDetail detail : worstFirst) {
      series.add(
          series.size() < plotted
              ? DetailJson.of(detail, outlines.apply(detail), mostObservations(plotted))
              : Json.tree(Listing.Row.of(detail.summary())));
    }
    write(file, HtmlDocument.report(report));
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
