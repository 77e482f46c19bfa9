package dev.tailwatch.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.tailwatch.evt.SamplePaths;
import dev.tailwatch.evt.cluster.ExtremalIndexEstimator;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Every estimator against k, one row a k. A cell is empty where its formula is undefined. */
public final class PathsCsv {
  private PathsCsv() {}

  public static void write(List<SampleAnalysis> analyses, Path target) {
    try (Writer writer = Files.newBufferedWriter(target)) {
      write(analyses, writer);
    } catch (IOException e) {
      throw OutputFiles.unwritable(target, e);
    }
  }

  /** Leaves out series without an estimate, and refuses if that is all of them. */
  public static void write(List<SampleAnalysis> analyses, Writer out) throws IOException {
    if (analyses.stream().allMatch(analysis -> analysis.estimate().tailIndex() == null)) {
      throw new BadInputException("no paths to write: " + analyses.get(0).estimate().reason());
    }
    CsvWriter csv = OutputFiles.csv().build(out);
    List<String> header = new ArrayList<>(List.of("series", "tail", "k", "threshold"));
    Stream.of(TailIndexEstimator.values()).forEach(each -> header.add(each.toString()));
    Stream.of(ExtremalIndexEstimator.values()).forEach(each -> header.add(each.toString()));
    csv.writeRecord(header);
    for (SampleAnalysis analysis : analyses) {
      analysis.paths().ifPresent(paths -> rows(analysis.estimate(), paths, csv));
    }
    csv.flush();
  }

  private static void rows(Estimate estimate, SamplePaths paths, CsvWriter csv) {
    List<IntToDoubleFunction> columns = new ArrayList<>(List.of(paths::threshold));
    Stream.of(TailIndexEstimator.values()).forEach(each -> columns.add(paths.of(each)));
    Stream.of(ExtremalIndexEstimator.values()).forEach(each -> columns.add(paths.of(each)));
    String[] row = new String[3 + columns.size()];
    row[0] = OutputFiles.cell(estimate.series());
    row[1] = estimate.tail().toString();
    for (int k = 1; k < estimate.n(); k++) {
      row[2] = Integer.toString(k);
      for (int c = 0; c < columns.size(); c++) {
        row[3 + c] = OutputFiles.cell(columns.get(c).applyAsDouble(k));
      }
      csv.writeRecord(row);
    }
  }
}
