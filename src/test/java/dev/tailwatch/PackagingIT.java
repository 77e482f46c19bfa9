package dev.tailwatch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar and its launcher, away from the project's folder. */
class PackagingIT {
  private static final Path JAR = Path.of("target", "tailwatch.jar");

  @TempDir Path folder;

  @Test
  void theJarAloneRunsTheDemoUpToATrueAlert() throws IOException {
    Files.copy(JAR, folder.resolve("tailwatch.jar"));
    try (Launched demo =
        Launched.program(
            folder,
            Launched.javaProgram(),
            "-jar",
            "tailwatch.jar",
            "demo",
            "--port",
            "0",
            "--broker-port",
            "0")) {
      demo.awaitOutput("latency\\.login\\.ms.*γ.*θ");
      demo.awaitOutput("clustering.*latency\\.checkout\\.ms|latency\\.checkout\\.ms.*clustering");

      assertThat(demo.get("").body()).contains("Tailwatch");
      assertThat(demo.stop()).isZero();
      assertThat(demo.output())
          .doesNotContain("Exception", "SLF4J")
          .doesNotContainPattern("\\bWARN\\b");
    }
  }

  @Test
  void theLauncherWorksThroughSymlinksFromAnyFolder() throws IOException {
    Files.createSymbolicLink(folder.resolve("first"), Path.of("bin", "tailwatch").toAbsolutePath());
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("a folder")).resolve("second"),
        Path.of("..", "first"));
    Files.write(
        folder.resolve("here.csv"),
        Arrays.stream(Given.shifting(2000, 1)).mapToObj(String::valueOf).toList());

    Launched analyze =
        Launched.program(
            folder, folder.resolve("a folder/second").toString(), "analyze", "here.csv", "--json");

    assertThat(analyze.awaitExit()).as(analyze.output()).isZero();
    assertThat(analyze.output()).contains("\"series\":\"here\"");
  }

  @Test
  void studiesAndBenchmarksStayOutOfTheJar() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .noneMatch(
              name -> name.matches(".*(tailwatch/(study|bench)|randomcutforest|openjdk/jmh).*"));
    }
  }

  @Test
  void theJarHoldsEveryLicenceAndNoticeOfItsLibrariesWhole() throws IOException {
    Pattern legal = Pattern.compile("(?i).*(licen[cs]e|notice|copying)[^/]*(?<!\\.class)");
    int checked = 0;
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      for (Path library : bundledLibraries(jar)) {
        try (ZipFile own = new ZipFile(library.toFile())) {
          for (String name :
              own.stream().map(ZipEntry::getName).filter(legal.asMatchPredicate()).toList()) {
            assertThat(text(jar, name).contains(text(own, name)))
                .as("%s of %s", name, library.getFileName())
                .isTrue();
            checked++;
          }
        }
      }
    }
    assertThat(checked).isGreaterThan(100);
  }

  @Test
  void theJarNamesTheLicenceOfEveryLibrary() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      List<String> groups =
          text(jar, "META-INF/THIRD-PARTY.txt")
              .lines()
              .filter(line -> line.startsWith("  "))
              .map(
                  line -> ("." + line.strip().split(" ")[0] + ".").replace('.', File.separatorChar))
              .toList();

      assertThat(bundledLibraries(jar))
          .hasSizeGreaterThan(50)
          .allMatch(
              library -> groups.stream().anyMatch(library.toString()::contains),
              "is in THIRD-PARTY.txt");
    }
  }

  /** The jars of the class path whose contents are in the big one. */
  private static List<Path> bundledLibraries(ZipFile jar) throws IOException {
    List<Path> libraries = new ArrayList<>();
    for (String element : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (element.endsWith(".jar")) {
        try (ZipFile own = new ZipFile(element)) {
          if (own.stream()
              .map(ZipEntry::getName)
              .anyMatch(
                  name ->
                      (name.endsWith(".class") || name.endsWith(".js"))
                          && jar.getEntry(name) != null)) {
            libraries.add(Path.of(element));
          }
        }
      }
    }
    return libraries;
  }

  private static String text(ZipFile jar, String name) throws IOException {
    ZipEntry entry = jar.getEntry(name);
    return entry == null ? "" : new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
  }
}
