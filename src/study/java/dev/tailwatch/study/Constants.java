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
import java.util.Arrays;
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
  private static final Pattern TUNED =
      Pattern.compile("@Tuned\\(low = ([^,]+), high = ([^)]+)\\)[^=]*?(\\w+) = ([^;]+);");

  /** A constant's declaration: its value is {@code text[from..to)} of its file. */
  record Constant(Path file, String name, int from, int to, String low, String high) {}

  private final Map<Path, String> sources = new TreeMap<>();

  private final String varied;

  /** The classes that call the varied package. The first has the method {@code of}. */
  private final List<Class<?>> callers;

  Constants() throws IOException {
    this("dev.tailwatch.evt", ConstantErrors.class);
  }

  Constants(String varied, Class<?>... callers) throws IOException {
    this.varied = varied;
    this.callers = List.of(callers);
    try (Stream<Path> files = Files.walk(Path.of("src/main/java", varied.replace('.', '/')))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        sources.put(file, Files.readString(file));
      }
    }
  }

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    List<ConstantCase> cases =
        ConstantCase.all(
            args.length > 1 ? Integer.parseInt(args[1]) : 30,
            args.length > 2 ? Long.parseLong(args[2]) : 70_000_000);
    List<String> measures = Arrays.stream(Measure.values()).map(Measure::toString).toList();
    new Constants()
        .print(args.length > 0 ? args[0] : "", measures, ConstantErrors.of(cases), cases);
  }

  void print(String name, List<String> measures, double[] shipped, List<?> cases)
      throws IOException, ReflectiveOperationException {
    Pattern wanted = Pattern.compile(name);
    System.out.println("| Measure | As shipped |\n|---|--:|");
    for (int i = 0; i < shipped.length; i++) {
      System.out.printf(Locale.ROOT, "| %s | %.3f |%n", measures.get(i), shipped[i]);
    }
    System.out.println("\n| Constant | Value | Lower | Higher |\n|---|--:|---|---|");
    for (Constant constant : constants()) {
      if (wanted.matcher(constant.name()).find()) {
        System.out.printf(
            "| `%s` | %s | %s: %s | %s: %s |%n",
            constant.name(),
            valueOf(constant),
            constant.low(),
            changes(measures, shipped, errorsWith(constant, constant.low(), cases)),
            constant.high(),
            changes(measures, shipped, errorsWith(constant, constant.high(), cases)));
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

  double[] errorsWith(Constant constant, String value, List<?> cases)
      throws IOException, ReflectiveOperationException {
    try (TemporaryFolder scratch = new TemporaryFolder("study")) {
      compile(constant, value, scratch.path());
      try (URLClassLoader variant = loader(scratch.path())) {
        return (double[])
            variant
                .loadClass(callers.get(0).getName())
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

  /** Loads the package and its callers afresh, from the folder first. All else is shared. */
  private URLClassLoader loader(Path folder) throws IOException {
    URL[] path = {folder.toUri().toURL(), home(Extremes.class), home(ConstantErrors.class)};
    return new URLClassLoader(path, Constants.class.getClassLoader()) {
      @Override
      protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(varied + ".")
            && callers.stream().noneMatch(caller -> name.startsWith(caller.getName()))) {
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
  private static String changes(List<String> measures, double[] shipped, double[] other) {
    StringJoiner changes = new StringJoiner(", ").setEmptyValue("none");
    for (int i = 0; i < shipped.length; i++) {
      String measure = measures.get(i);
      double change = other[i] / shipped[i] - 1;
      if (Double.isInfinite(change)) {
        changes.add(String.format(Locale.ROOT, "%s %.3f", measure, other[i]));
      } else if (Math.abs(change) >= 0.03) {
        changes.add(String.format(Locale.ROOT, "%s %+.0f%%", measure, 100 * change));
      }
    }
    return changes.toString();
  }
}
