package dev.tailwatch.report;

import dev.tailwatch.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What can go wrong with a file that an option names for output. */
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

  static BadInputException unwritable(Path target, Exception cause) {
    return new BadInputException(
        "cannot write " + target + "; check that its folder exists and is writable", cause);
  }
}
