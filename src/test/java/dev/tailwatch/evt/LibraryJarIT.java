package dev.tailwatch.evt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.Launched;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ToolProvider;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The small jar of the estimators, as a user of the library gets it. */
@DisabledIfSystemProperty(
    named = "quick",
    matches = ".*",
    disabledReason = "-Dquick builds no library")
class LibraryJarIT {
  private static final Pattern PROMISE = Pattern.compile("double (\\w+) = .*// about ([0-9.]+)");

  @Test
  void theDocumentedExampleGivesWhatItsCommentsSayWithCommonsMathAlone(@TempDir Path folder)
      throws IOException, URISyntaxException {
    String docs = Files.readString(Path.of("docs", "estimators.md"));
    String example = docs.split("```java\n", 2)[1].split("```", 2)[0];
    List<MatchResult> promises = PROMISE.matcher(example).results().toList();
    int body = example.indexOf("\n\n");
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "%s class Example { public static void main(String[] args) { %s %s } }"
                .formatted(
                    example.substring(0, body),
                    example.substring(body),
                    promises.stream()
                        .map(promise -> "System.out.println(" + promise.group(1) + ");")
                        .collect(Collectors.joining())));
    Path math = Path.of(FastMath.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String path =
        String.join(File.pathSeparator, jar("evt").toString(), math.toString(), folder.toString());

    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-Werror",
                "-encoding",
                "UTF-8",
                "-cp",
                path,
                source.toString());
    assertThat(status).as("%s", messages).isZero();
    Launched run = Launched.program(folder, Launched.javaProgram(), "-cp", path, "Example");

    assertThat(run.awaitExit()).as(run.output()).isZero();
    List<Double> printed =
        run.output().lines().filter(line -> line.matches("[0-9.]+")).map(Double::valueOf).toList();
    assertThat(promises)
        .hasSize(5)
        .zipSatisfy(
            printed,
            (promise, value) ->
                assertThat(value)
                    .isCloseTo(Double.parseDouble(promise.group(2)), withinPercentage(10)));
  }

  @Test
  void theThreeJarsHoldTheLibraryAndNothingElse() throws IOException {
    assertThat(files("evt"))
        .contains("dev/tailwatch/evt/Extremes.class", "dev/tailwatch/process/Model.class")
        .allMatch(
            name -> name.matches("META-INF/MANIFEST.MF|dev/tailwatch/(evt|process|state)/.*class"));
    assertThat(files("evt-sources"))
        .contains("dev/tailwatch/evt/Extremes.java", "dev/tailwatch/process/Model.java")
        .allMatch(
            name -> name.matches("META-INF/MANIFEST.MF|dev/tailwatch/(evt|process|state)/.*java"));
    assertThat(files("evt-javadoc"))
        .contains(
            "index.html", "dev/tailwatch/evt/risk/TailRisk.html", "dev/tailwatch/process/Zoo.html")
        .noneMatch(name -> name.matches("dev/tailwatch/(?!evt/|process/).*"));
  }

  private static List<String> files(String classifier) throws IOException {
    try (ZipFile jar = new ZipFile(jar(classifier).toFile())) {
      return jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
    }
  }

  private static Path jar(String classifier) {
    String name = System.getProperty("build.name") + "-" + classifier + ".jar";
    return Path.of("target", name).toAbsolutePath();
  }
}
