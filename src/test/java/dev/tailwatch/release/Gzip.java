package dev.tailwatch.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** The compressed files of fixtures. None is ever overwritten. */
final class Gzip {
  private Gzip() {}

  static byte[] read(Path file) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode readJson(Path file) {
    return Fields.json(new String(read(file), UTF_8));
  }

  static void create(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file, CREATE_NEW))) {
      out.write(bytes);
    }
  }

  static void createJson(Path file, JsonNode json) throws IOException {
    create(file, json.toString().getBytes(UTF_8));
  }
}
