package dev.tailwatch.study;

import dev.tailwatch.Launched;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.service.TemporaryFolder;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Runs replay and publish on long files in a 256 MB heap, at two lengths, and checks that every
 * form of a file gives the same output. The argument is the larger number of rows, by default 10
 * million.
 */
public final class LargeFiles {
  private static final int SERIES = 10;
  private static final int RATIO = 4;
  private static final long START_SECONDS = 1_600_000_000;

  private record Form(String label, boolean newestFirst, boolean gzip, boolean piped) {}

  private static final List<Form> FORMS =
      List.of(
          new Form("oldest first", false, false, false),
          new Form("newest first", true, false, false),
          new Form("oldest first, gzip", false, true, false),
          new Form("newest first, standard input", true, false, true));

  private final Path folder;
  private final int[] sizes;

  private LargeFiles(Path folder, int rows) {
    this.folder = folder;
    this.sizes = new int[] {rows / RATIO, rows};
  }

  public static void main(String[] args) throws Exception {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : 10_000_000;
    System.out.printf(
        Locale.ROOT,
        "| Command and file | CPU s, %,d rows | CPU s, %,d rows | Ratio |%n|---|--:|--:|--:|%n",
        rows / RATIO,
        rows);
    try (TemporaryFolder scratch = new TemporaryFolder("study")) {
      LargeFiles study = new LargeFiles(scratch.path(), rows);
      for (Form form : FORMS) {
        study.measure(form, "replay", "--json");
      }
      try (EmbeddedBroker broker =
          EmbeddedBroker.start(scratch.path().resolve("broker"), Launched.freePort(), Map.of())) {
        study.measure(FORMS.get(1), "publish", "--bootstrap", broker.bootstrap());
      }
    }
  }

  private void measure(Form form, String... command) throws Exception {
    double[] seconds = new double[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      Path file = file(form, sizes[i]);
      Path first = folder.resolve(command[0] + sizes[i] + ".out");
      Path output = Files.exists(first) ? folder.resolve("latest.out") : first;
      seconds[i] = run(List.of(command), form.piped(), file, output);
      if (Files.mismatch(first, output) >= 0
          || (command[0].equals("replay") && Files.size(output) == 0)) {
        throw new IllegalStateException(
            form.label() + " gave no output, or another than " + FORMS.get(0).label());
      }
    }
    System.out.printf(
        Locale.ROOT,
        "| `%s`, %s | %.1f | %.1f | %.1f |%n",
        command[0],
        form.label(),
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0]);
  }

  /** The processor time of all the command's threads, start-up included. */
  private double run(List<String> command, boolean piped, Path file, Path output) throws Exception {
    List<String> line =
        new ArrayList<>(
            List.of(
                Launched.javaProgram(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.tailwatch.cli.Main"));
    line.addAll(command);
    line.add(piped ? "-" : file.toString());
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectOutput(output.toFile()).redirectError(errors.toFile());
    Process process = (piped ? builder.redirectInput(file.toFile()) : builder).start();
    Duration used = Duration.ZERO;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      used = process.info().totalCpuDuration().orElse(used);
    }
    if (process.exitValue() != 0 || Files.readString(errors).contains("skipped")) {
      throw new IllegalStateException(command + " failed: " + Files.readString(errors));
    }
    return used.toMillis() / 1000.0;
  }

  /** Long-form CSV with ISO times and Pareto values, each of which depends on its row alone. */
  private Path file(Form form, int rows) throws IOException {
    Path file =
        folder.resolve(
            rows
                + (form.newestFirst() ? "-newest.csv" : "-oldest.csv")
                + (form.gzip() ? ".gz" : ""));
    if (Files.exists(file)) {
      return file;
    }
    try (OutputStream bytes = Files.newOutputStream(file);
        Writer out =
            new BufferedWriter(
                new OutputStreamWriter(
                    form.gzip() ? new QuickGzip(bytes) : bytes, StandardCharsets.UTF_8))) {
      out.write("time,series,value\n");
      String time = "";
      for (int i = 0; i < rows; i++) {
        int row = form.newestFirst() ? rows - 1 - i : i;
        if (i == 0 || row % SERIES == (form.newestFirst() ? SERIES - 1 : 0)) {
          time = Instant.ofEpochSecond(START_SECONDS + row / SERIES).toString();
        }
        long micros = Math.round(1e6 / Math.cbrt(1 - new SplittableRandom(row).nextDouble()));
        out.write(
            time
                + ",host-"
                + row % SERIES
                + ","
                + micros / 10_000
                + "."
                + String.valueOf(10_000 + micros % 10_000).substring(1)
                + "\n");
      }
    }
    return file;
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
