package dev.tailwatch.release;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.Launched;
import dev.tailwatch.cli.Main;
import dev.tailwatch.service.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Freezes a release for the tests of this package: {@code bin/study freeze TREE}, where TREE is the
 * release's source with its jar built. The work is done in a second JVM, which has that jar in
 * place of this build's classes.
 */
public final class Freeze {
  private static final Pattern LIBRARY_ROW =
      Pattern.compile("\\| `((?:evt|process)[a-z.]*)` \\| (`.*`) \\|");

  private final Path tree;
  private final Path scratch;
  private final Release release;

  private Freeze(Path tree, Path scratch, Release release) {
    this.tree = tree;
    this.scratch = scratch;
    this.release = release;
  }

  public static void main(String[] args) throws Exception {
    if (args.length == 0 || !Files.isRegularFile(Path.of(args[0], "target", "tailwatch.jar"))) {
      System.err.println("name the folder of a release's source, with target/tailwatch.jar built");
      System.exit(2);
    }
    Path jar = Path.of(args[0], "target", "tailwatch.jar").toRealPath();
    if (!origin().equals(jar)) {
      System.exit(relaunch(jar, args[0]));
    }
    Release release = new Release(Main.class.getPackage().getImplementationVersion());
    if (Files.exists(release.file(""))) {
      System.err.println(release.file("") + " exists, and a frozen release is never edited");
      System.exit(2);
    }
    new Freeze(Path.of(args[0]), Path.of(args[1]), release).write();
    System.out.println("wrote " + release.file(""));
    System.exit(0);
  }

  /** Where the product's classes come from. */
  private static Path origin() throws IOException, URISyntaxException {
    return Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI())
        .toRealPath();
  }

  private static int relaunch(Path jar, String tree) throws Exception {
    List<String> path = new ArrayList<>(List.of(jar.toString()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (Files.exists(Path.of(entry)) && !Files.isSameFile(Path.of(entry), origin())) {
        path.add(entry);
      }
    }
    try (TemporaryFolder scratch = new TemporaryFolder("study")) {
      return new ProcessBuilder(
              Launched.javaProgram(),
              "-Dfile.encoding=UTF-8",
              "-cp",
              String.join(File.pathSeparator, path),
              Freeze.class.getName(),
              tree,
              scratch.path().toString())
          .inheritIO()
          .start()
          .waitFor();
    }
  }

  private void write() throws Exception {
    copySettings();
    list("service-settings.txt", ReleasedSettingsTest.serviceSettings(release));
    list("series-settings.txt", ReleasedSettingsTest.seriesSettings(release));
    list("flags.txt", ReleasedCommandsTest.flags());
    list("models.txt", ReleasedCommandsTest.models());
    list("records.txt", ReleasedCommandsTest.records(scratch));
    list("library.txt", new ReleasedLibraryTest().signaturesOf(libraryClasses()));
    for (Story story : Story.values()) {
      new SeriesFixture(release, story).freeze();
    }
    new TaskFixture(release).freeze(scratch.resolve("killed"));
    try (Deployment running = Deployment.upgradedFrom(release, scratch.resolve("restarted"))) {
      ServiceSurface surface = new ServiceSurface(running);
      new TaskFixture(release).feeds().forEach(feed -> feed.awaitWindow(running, feed.stored));
      list("routes.txt", surface.routes());
      list(
          "metrics.txt",
          await()
              .atMost(Launched.PATIENCE)
              .until(
                  surface::metrics, all -> all.contains("tailwatch_consumer_lag_records gauge")));
      list("rejected.txt", surface.rejected());
    }
  }

  private void copySettings() throws IOException {
    Path config = Files.createDirectories(release.file("config"));
    try (Stream<Path> files = Files.list(tree.resolve("config"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".yml")).toList()) {
        Files.copy(file, config.resolve(file.getFileName()));
      }
    }
    Files.copy(tree.resolve("deploy/tailwatch.yml"), config.resolve("compose.yml"));
    Files.copy(tree.resolve("deploy/kubernetes/tailwatch.yml"), config.resolve("kubernetes.yml"));
  }

  /** Those of the table in the release's manual. */
  private List<String> libraryClasses() throws IOException {
    List<String> classes = new ArrayList<>();
    Matcher row = LIBRARY_ROW.matcher(Files.readString(tree.resolve("docs/estimators.md")));
    while (row.find()) {
      for (String name : row.group(2).replace("`", "").split(", ", -1)) {
        classes.add(row.group(1) + "." + name);
      }
    }
    return classes;
  }

  private void list(String name, Collection<String> lines) throws IOException {
    Files.write(release.file(name), lines, CREATE_NEW);
  }
}
