package dev.tailwatch.web;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.model.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Assembles the page as one document with its styles and scripts inside. Its content security
 * policy lets only those run, and lets it load nothing from elsewhere.
 */
final class HtmlDocument {
  static final String TYPE = "text/html; charset=utf-8";

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
  private static final String SHELL = read("page.html");
  private static final String STYLE = join(UPLOT + "dist/uPlot.min.css", "page.css");
  private static final String PLOTS =
      "/*\n"
          + read(UPLOT + "LICENSE")
          + "*/\n"
          + join(
              UPLOT + "dist/uPlot.iife.min.js",
              "theme.js",
              "text.js",
              "chart.js",
              "plots.js",
              "forecast.js");
  private static final String SCRIPT =
      PLOTS
          + "\n"
          + join("observations.js", "groups.js", "book.js", "overview.js", "detail.js", "app.js");

  private HtmlDocument() {}

  /** The page that reads the API. */
  static String live() {
    return assemble("", SCRIPT);
  }

  /** The page that carries its data. */
  static String report(JsonNode data) {
    return carrying(data, SCRIPT);
  }

  static String backtest(JsonNode data) {
    return carrying(data, PLOTS + "\n" + read("backtest.js"));
  }

  private static String carrying(JsonNode data, String script) {
    // Inside a script element only "<" can end the text; JSON has it in strings alone.
    String json =
        new String(RecordJson.write(data), StandardCharsets.UTF_8).replace("<", "\\u003c");
    return assemble(
        "<script id=\"report\" type=\"application/json\">" + json + "</script>", script);
  }

  static String signIn(boolean refused) {
    String problem = refused ? "That is not the token." : "";
    return assemble(fill(read("sign-in.html"), Map.of("problem", problem)), read("theme.js"));
  }

  private static String assemble(String body, String script) {
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'self'; connect-src 'self'; "
            + ("img-src data:; style-src " + hash(STYLE) + "; script-src " + hash(script));
    return fill(SHELL, Map.of("policy", policy, "style", STYLE, "body", body, "script", script));
  }

  /** One pass, so that text which was filled in is never read as a slot. */
  private static String fill(String template, Map<String, String> slots) {
    return SLOT.matcher(template)
        .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
  }

  private static String hash(String source) {
    return "'sha256-" + Base64.getEncoder().encodeToString(sha256(source)) + "'";
  }

  static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  private static String join(String... resources) {
    return Stream.of(resources).map(HtmlDocument::read).collect(Collectors.joining("\n"));
  }

  private static String read(String resource) {
    try (InputStream in = HtmlDocument.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IllegalStateException(resource + " is missing from the jar");
      }
      // Browsers hash a script after turning its line ends into LF.
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
