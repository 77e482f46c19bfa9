package dev.tailwatch.ingest.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Secret;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** What a Prometheus server is told of who is asking. It comes from the environment alone. */
public record Credentials(Map<String, Secret> headers) {
  static final String TOKEN = "TAILWATCH_PROMETHEUS_TOKEN";
  static final String USERNAME = "TAILWATCH_PROMETHEUS_USERNAME";
  static final String PASSWORD = "TAILWATCH_PROMETHEUS_PASSWORD";
  static final String TENANT = "TAILWATCH_PROMETHEUS_TENANT";

  public static final Set<String> VARIABLES = Set.of(TOKEN, USERNAME, PASSWORD, TENANT);

  /** Throws {@link BadInputException}, without a secret in it, if the variables make no sense. */
  public static Credentials from(Map<String, String> environment) {
    String token = word(environment, TOKEN);
    String tenant = word(environment, TENANT);
    String username = environment.getOrDefault(USERNAME, "");
    String password = environment.getOrDefault(PASSWORD, "");
    if (!token.isEmpty() && !username.isEmpty()) {
      throw new BadInputException("set either " + TOKEN + " or " + USERNAME + ", not both");
    }
    if (username.isEmpty() && !password.isEmpty()) {
      throw new BadInputException(PASSWORD + " is set, but " + USERNAME + " is not");
    }
    Map<String, Secret> headers = new HashMap<>();
    if (!token.isEmpty()) {
      headers.put("Authorization", new Secret("Bearer " + token));
    } else if (!username.isEmpty()) {
      byte[] pair = (username + ":" + password).getBytes(UTF_8);
      headers.put("Authorization", new Secret("Basic " + Base64.getEncoder().encodeToString(pair)));
    }
    if (!tenant.isEmpty()) {
      headers.put("X-Scope-OrgID", new Secret(tenant));
    }
    return new Credentials(Map.copyOf(headers));
  }

  /** What to change, when a server has denied access with these words. */
  String advice(String said) {
    return said.matches("(?is)(?!<).*(org.?id|tenant).*")
        ? verb("X-Scope-OrgID") + TENANT
        : verb("Authorization") + TOKEN + ", or " + USERNAME + " and " + PASSWORD;
  }

  private String verb(String header) {
    return headers.containsKey(header) ? "check " : "set ";
  }

  /** A server's words without the token or password, which some repeat. */
  String hiddenIn(String said) {
    Secret sent = headers.get("Authorization");
    return sent == null ? said : said.replace(sent.reveal().split(" ", 2)[1], "***");
  }

  private static String word(Map<String, String> environment, String variable) {
    String text = environment.getOrDefault(variable, "").strip();
    if (!text.matches("[!-~]*")) {
      throw new BadInputException(variable + " must be printable ASCII without spaces");
    }
    return text;
  }
}
