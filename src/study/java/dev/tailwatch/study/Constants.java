package dev.tailwatch.study;

import dev.tailwatch.evt.Extremes;
import dev.tailwatch.service.TemporaryFolder;
import dev.tailwatch.study.ConstantErrors.Measure;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * The errors around each {@code @Tuned} constant of {@code evt}: {@code bin/study constants [NAME
 * [SAMPLES [SEED]]]}, where NAME is a regular expression.
 *
 * <p>Each other value is written into a copy of the source, which is compiled and then measured on
 * the same samples. So the shipped code needs no knobs.
 */
public final class Constants {
  private static final Path SOURCE = Path.of("src/main/java/dev/tailwatch/evt");
  private static final Pattern TUNED =
      Pattern.compile("@Tuned\\(low = ([^,]+), high = ([^)]+)\\)[^=]*?(\\w+) = ([^;]+);");

  /** A constant's declaration: its value is {@code text[from..to)} of its file. */
  record Constant(Path file, String name, int from, int to, String low, String high) {}

  private final Map<Path, String> sources = new TreeMap<>();

  Constants() throws IOException {
    try (Stream<Path> files = Files.walk(SOURCE)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        sources.put(file, Files.readString(file));
      }
    }
  }

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Pattern wanted = Pattern.compile(args.length > 0 ? args[0] : "");
    Constants study = new Constants();
    List<ConstantCase> cases =
        ConstantCase.all(
            args.length > 1 ? Integer.parseInt(args[1]) : 30,
            args.length > 2 ? Long.parseLong(args[2]) : 70_000_000);
    double[] shipped = ConstantErrors.of(cases);
    System.out.println("| Measure | As shipped |\n|---|--:|");
    for (Measure measure : Measure.values()) {
      System.out.printf(Locale.ROOT, "| %s | %.3f |%n", measure, shipped[measure.ordinal()]);
    }
    System.out.println("\n| Constant | Value | Lower | Higher |\n|---|--:|---|---|");
    for (Constant constant : study.constants()) {
      if (wanted.matcher(constant.name()).find()) {
        System.out.printf(
            "| `%s` | %s | %s: %s | %s: %s |%n",
            constant.name(),
            study.valueOf(constant),
            constant.low(),
            changes(shipped, study.errorsWith(constant, constant.low(), cases)),
            constant.high(),
            changes(shipped, study.errorsWith(constant, constant.high(), cases)));
      }
    }
  }

  List<Constant> constants() {
    List<Constant> constants = new ArrayList<>();
    sources.forEach(
        (file, text) -> {
          for (Matcher found = TUNED.matcher(text); found.find(); ) {
            String name = file.getFileName().toString().replace("java", found.group(3));
            constants.add(
                new Constant(
                    file, name, found.start(4), found.end(4), found.group(1), found.group(2)));
          }
        });
    return constants;
  }

  String valueOf(Constant constant) {
    return sources.get(constant.file()).substring(constant.from(), constant.to());
  }

  double[] errorsWith(Constant constant, String value, List<ConstantCase> cases)
      throws IOException, ReflectiveOperationException {
    try (TemporaryFolder scratch = new TemporaryFolder("study")) {
      compile(constant, value, scratch.path());
      try (URLClassLoader variant = loader(scratch.path())) {
        return (double[])
            variant
                .loadClass(ConstantErrors.class.getName())
                .getMethod("of", List.class)
                .invoke(null, cases);
      }
    }
  }

  /** Compiles the constant's whole package, since its neighbours may have the value inlined. */
  private void compile(Constant constant, String value, Path folder) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-d", folder.toString()));
    for (Path file : sources.keySet()) {
      if (file.getParent().equals(constant.file().getParent())) {
        StringBuilder text = new StringBuilder(sources.get(file));
        if (file.equals(constant.file())) {
          text.replace(constant.from(), constant.to(), value);
        }
        arguments.add(Files.writeString(folder.resolve(file.getFileName()), text).toString());
      }
    }
    String[] command = arguments.toArray(String[]::new);
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, command) != 0) {
      throw new IllegalStateException(constant.name() + " = " + value + " does not compile");
    }
  }

  /** Loads {@code evt} and its one caller afresh, from the folder first. All else is shared. */
  private static URLClassLoader loader(Path folder) throws IOException {
    URL[] path = {folder.toUri().toURL(), home(Extremes.class), home(ConstantErrors.class)};
    return new URLClassLoader(path, Constants.class.getClassLoader()) {
      @Override
      protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.tailwatch.evt.")
            && !name.startsWith(ConstantErrors.class.getName())) {
          return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : findClass(name);
      }
    };
  }

  private static URL home(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  /** The measures that moved by 3% of themselves or more. One that was 0 is given as it is. */
  private static String changes(double[] shipped, double[] other) {
    StringJoiner changes = new StringJoiner(", ").setEmptyValue("none");
    for (Measure measure : Measure.values()) {
      double change = other[measure.ordinal()] / shipped[measure.ordinal()] - 1;
      if (Double.isInfinite(change)) {
        changes.add(String.format(Locale.ROOT, "%s %.3f", measure, other[measure.ordinal()]));
      } else if (Math.abs(change) >= 0.03) {
        changes.add(String.format(Locale.ROOT, "%s %+.0f%%", measure, 100 * change));
      }
    }
    return changes.toString();
  }
}
