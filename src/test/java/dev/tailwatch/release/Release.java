package dev.tailwatch.release;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A frozen release: a folder of what its own jar gave, which is never edited. */
record Release(String version) {
  private static final Path FOLDER = Path.of("src", "test", "resources", "release");

  static List<Release> all() {
    try (Stream<Path> folders = Files.list(FOLDER)) {
      return folders.sorted().map(each -> new Release(each.getFileName().toString())).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path file(String name) {
    return FOLDER.resolve(version).resolve(name);
  }

  @Override
  public String toString() {
    return version;
  }
}
