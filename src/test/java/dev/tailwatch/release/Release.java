package dev.tailwatch.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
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

  List<String> lines(String list) throws IOException {
    return Files.readAllLines(file(list));
  }

  /** Today's code may add to a list, and must lose nothing. */
  void assertAllStillThere(String list, Collection<String> today) throws IOException {
    assertThat(lines(list))
        .isNotEmpty()
        .filteredOn(line -> !today.contains(line))
        .as("lines of %s that today's code no longer gives", file(list))
        .isEmpty();
  }

  @Override
  public String toString() {
    return version;
  }
}
