package dev.tailwatch.service;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A new folder that is deleted, with all that it holds, when it is closed. */
public final class TemporaryFolder implements Closeable {
  private final Path path;

  /** Makes a folder whose name starts with {@code tailwatch-} and the purpose. */
  public TemporaryFolder(String purpose) throws IOException {
    path = Files.createTempDirectory("tailwatch-" + purpose);
  }

  public Path path() {
    return path;
  }

  /** Deletes any folder with all that it holds, if it exists. Links are not followed. */
  public static void delete(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }

  @Override
  public void close() throws IOException {
    delete(path);
  }
}
