package dev.tailwatch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;

/** The {@code tailwatch.jar} of a release. */
public record ReleaseJar(Path file, String version) {
  public static ReleaseJar at(String path) throws IOException {
    Path file = Path.of(path).toRealPath();
    try (JarFile jar = new JarFile(file.toFile())) {
      Attributes manifest = jar.getManifest().getMainAttributes();
      return new ReleaseJar(file, manifest.getValue(Attributes.Name.IMPLEMENTATION_VERSION));
    }
  }

  /** Release 0.1.0 has no seasons, silences or journal. */
  public boolean isFirst() {
    return version.equals("0.1.0");
  }

  /** Runs one of its commands in a JVM with these options. */
  public Launched launch(List<String> options, List<String> args) {
    List<String> command = new ArrayList<>(List.of(Launched.javaProgram()));
    command.addAll(options);
    command.addAll(List.of("-jar", file.toString()));
    command.addAll(args);
    return Launched.program(Path.of("."), command.toArray(String[]::new));
  }
}
