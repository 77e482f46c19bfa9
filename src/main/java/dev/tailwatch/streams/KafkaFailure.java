package dev.tailwatch.streams;

import static java.util.stream.Collectors.joining;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Secret;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.streams.topic.TopicPlan;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * The service cannot go on, mostly since Kafka could not be reached or refused something. The
 * message is one line, free of secrets.
 */
public final class KafkaFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private KafkaFailure(String message) {
    super(message);
  }

  /**
   * Puts a failure in plain words; it becomes a {@link BadInputException} if settings caused it.
   */
  public static RuntimeException explain(Throwable failure, KafkaSettings kafka) {
    List<Throwable> chain = causes(failure).toList();
    Throwable root = chain.get(chain.size() - 1);
    String cause = scrub(root.getMessage() == null ? root.toString() : root.getMessage(), kafka);
    String where = "Kafka at " + kafka.bootstrap();
    for (Throwable link : chain) {
      if (link instanceof BadInputException || link instanceof KafkaFailure) {
        return (RuntimeException) link;
      }
      if (link instanceof DamagedStateException) {
        return new KafkaFailure(
            "the stored state is damaged: "
                + link.getMessage()
                + "; it was left untouched: start afresh under another kafka.application_id");
      }
      if (Arrays.stream(link.getStackTrace())
          .anyMatch(frame -> frame.getClassName().contains(".Jaas"))) {
        // The parser's own message quotes the text, password and all.
        return new BadInputException(
            "kafka.properties.sasl.jaas.config is missing or malformed; it reads like:"
                + " org.apache.kafka.common.security.plain.PlainLoginModule required"
                + " username=\"NAME\" password=\"PASSWORD\";");
      }
      if (link instanceof ConfigException && !cause.contains("bootstrap")) {
        return new BadInputException("kafka.properties: " + cause);
      }
      if (link instanceof AuthenticationException) {
        return new KafkaFailure(
            "could not sign in to "
                + where
                + ": "
                + cause
                + "; check the security settings in kafka.properties");
      }
      if (link instanceof AuthorizationException) {
        return new KafkaFailure(where + " denied access: " + cause);
      }
      if (link instanceof org.apache.kafka.common.errors.TimeoutException
          || link instanceof ConfigException) {
        return new KafkaFailure(
            "no answer from "
                + where
                + "; check --bootstrap, and security.protocol in kafka.properties, or use `run"
                + " --embedded DIR`");
      }
    }
    if (isMisfit(root)) {
      return new KafkaFailure(
          "an input topic has more partitions now than when the state was stored; "
              + afterGrowth(List.of("TOPIC"), "N")
              + ", where N is the number that it had");
    }
    // Kafka Streams wraps whatever a processor throws, so only the innermost cause tells whose it
    // is.
    boolean kafkas = root instanceof KafkaException || root instanceof IOException;
    return new KafkaFailure(
        (kafkas ? "stopped working with " + where : "stopped working")
            + ": "
            + cause
            + " (--set log=debug tells more)");
  }

  /** The failure and its causes, up to a number in case they form a circle. */
  static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
  }

  /** Whether Kafka Streams found that an internal topic no longer fits the inputs. */
  static boolean isMisfit(Throwable failure) {
    return String.valueOf(failure.getMessage()).contains("invalid partitions");
  }

  static RuntimeException notCreated(
      TopicPlan plan, ExecutionException failure, KafkaSettings kafka) {
    Throwable cause = failure.getCause();
    if (cause == null || cause instanceof RetriableException) {
      return explain(failure, kafka);
    }
    StringBuilder shape = new StringBuilder(plan.partitions() + " partitions");
    plan.needed()
        .forEach((key, value) -> shape.append(" and ").append(key).append('=').append(value));
    return new KafkaFailure(
        "Kafka at "
            + kafka.bootstrap()
            + " refused to create the topic "
            + plan.name()
            + " ("
            + scrub(String.valueOf(cause.getMessage()), kafka)
            + "); check topics.partitions and topics.replication, or have it created with "
            + shape);
  }

  static KafkaFailure misfit(TopicPlan plan, int partitions, String remedy) {
    return new KafkaFailure(
        plan.name()
            + " has "
            + partitions
            + " partitions, where the inputs and topics.partitions call for "
            + plan.partitions()
            + "; "
            + remedy);
  }

  /** What to do about keyed inputs that have gained partitions. */
  static String afterGrowth(List<String> topics, String original) {
    return topics.stream()
        .map(topic -> "--set topics.original_partitions." + topic + "=" + original)
        .collect(
            joining(
                " ",
                "to go on with all that was learnt, stop every instance and start them with ",
                ""));
  }

  static KafkaFailure othersRun(String topic, KafkaSettings kafka) {
    return new KafkaFailure(
        "other instances of "
            + kafka.applicationId()
            + " still read "
            + topic
            + " without topics.original_partitions; stop them all, then start them with it");
  }

  private static String scrub(String message, KafkaSettings kafka) {
    String line = message.replaceAll("\\s+", " ").strip();
    for (Map.Entry<String, Secret> property : kafka.properties().entrySet()) {
      if (property.getKey().matches(".*(password|secret|jaas|\\.key$).*")
          && !property.getValue().reveal().isEmpty()) {
        line = line.replace(property.getValue().reveal(), property.getValue().toString());
      }
    }
    return line;
  }
}
