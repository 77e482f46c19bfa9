package dev.tailwatch.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the files share that an option names for output. */
public final class OutputFiles {
  private OutputFiles() {}

  /** Throws {@link BadInputException} if the target is the input itself. */
  public static void refuseOverwrite(String input, String option, @Nullable Path target)
      throws IOException {
    Path source = Path.of(input);
    if (target != null
        && Files.exists(target)
        && Files.exists(source)
        && Files.isSameFile(source, target)) {
      throw new BadInputException(option + " would overwrite " + input + "; name another file");
    }
  }

  static CsvWriter.CsvWriterBuilder csv() {
    return CsvWriter.builder().lineDelimiter(LineDelimiter.LF);
  }

  /** A leading apostrophe keeps a spreadsheet from running the name as a formula. */
  static String cell(String name) {
    String shown = Printable.of(name);
    return shown.stripLeading().matches("[=+@-].*") ? "'" + shown : shown;
  }

  /** With all its digits; empty if it is absent or not finite. */
  static String cell(@Nullable Double value) {
    return value != null && Double.isFinite(value) ? NumberOutput.toString(value, true) : "";
  }

  static BadInputException unwritable(Path target, Exception cause) {
    return new BadInputException(
        "cannot write " + target + "; check that its folder exists and is writable", cause);
  }
}
