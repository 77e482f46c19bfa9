package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.book.BookSettings;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.report.OutputFiles;
import dev.tailwatch.report.Progress;
import dev.tailwatch.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the commands share that read one file, or Prometheus's history. */
abstract class FileCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin SettingsOptions options;
  @Mixin FileOptions files;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The file, or - for standard input.")
  @Nullable String file;

  @Override
  public final Integer call() throws IOException {
    return files.wantsLayout()
        ? files.printLayout(file == null ? List.of() : List.of(file), options.load())
        : execute();
  }

  /** Does the command's work, and returns the exit status. */
  abstract int execute() throws IOException;

  /** The settings for the file, with a command's own flags on top. */
  Settings settings(Map<String, String> overrides) {
    Settings settings = options.load(overrides);
    return files.label(options.namesBooks() ? settings.forBooksAlone() : settings);
  }

  /** Throws {@link BadInputException} if an option would write over the input or a book's file. */
  static void refuseOverwrite(String input, Settings settings, String option, @Nullable Path target)
      throws IOException {
    OutputFiles.refuseOverwrite(input, option, target);
    for (BookSettings book : settings.service().books()) {
      OutputFiles.refuseOverwrite(book.file(), option, target);
    }
  }

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  void printJson(Record record) {
    out().println(new String(RecordJson.write(record), UTF_8));
  }

  void note(String text) {
    err().println(Printable.of(text));
  }

  /** Reads the input, and tells how far it has come, unless a server's history does that itself. */
  void read(Settings settings, Progress progress, Consumer<Observation> sink) {
    files.read(
        files.input(file),
        settings.limits(),
        err(),
        done -> {
          if (out().checkError()) {
            throw new OutputClosed();
          }
          if (!files.fromPrometheus()) {
            progress.report(done);
          }
        },
        sink.andThen(observation -> progress.count()));
  }

  /** Nobody reads on, as after {@code | head}. */
  static final class OutputClosed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
