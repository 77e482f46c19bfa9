package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.streams.order.Merge;
import dev.tailwatch.streams.store.StorePages;
import dev.tailwatch.streams.topic.Cluster;
import dev.tailwatch.streams.topic.TopicPlan;
import dev.tailwatch.streams.whole.WholeStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and so makes the first contact with the broker.
 *
 * <p>That includes the internal ones, for which Kafka Streams would insist on settings that managed
 * clusters refuse.
 */
public final class Topics {
  /** The largest rejected record: the default limit on input, in base64, with its envelope. */
  static final int REJECTED_BYTES = 12 << 20;

  static final Duration PATIENCE = Duration.ofSeconds(15);

  // The names of repartition topics, between the application's id and "-repartition".
  static final String BY_SERIES = "by-series";
  static final String GROWN_FROM = "grown-from-";

  private static final String BY_WHOLE = "by-whole";

  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);
  private static final String CHANGELOG = "-changelog";
  private static final String REPARTITION = "-repartition";
  private static final int USUAL_BYTES = 1 << 20;

  /** The open segment is never compacted or purged, so its size bounds the waste in a topic. */
  private static final String SEGMENT_BYTES = String.valueOf(64 << 20);

  /**
   * What the topics tell of how to run.
   *
   * @param tasks how many have monitors
   * @param rejectedBytes the largest record that the rejected topic takes
   * @param hadWholes whether groups, aggregates or books may be stored
   * @param hadIncidents whether the incidents topic was there
   */
  record Found(int tasks, int rejectedBytes, boolean hadWholes, boolean hadIncidents) {}

  private Topics() {}

  /** The topic that takes members' values to their groups, aggregates and books. */
  static String byWhole(Job job) {
    return repartition(job, BY_WHOLE);
  }

  static Admin connect(KafkaSettings kafka) {
    Map<String, Object> properties = kafka.client("admin");
    properties.putIfAbsent(
        AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    properties.putIfAbsent(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    return Admin.create(properties);
  }

  /** Makes sure of the observations topic; throws {@link KafkaFailure}. */
  public static void ensureObservations(KafkaSettings kafka, TopicSettings topics) {
    try (Admin admin = connect(kafka)) {
      if (!admin.listTopics().names().get().contains(topics.observations())) {
        create(admin, kafka, plan(topics, topics.observations()));
      }
    } catch (KafkaException | ExecutionException | InterruptedException e) {
      throw KafkaFailure.explain(e, kafka);
    }
  }

  static List<String> internalNames(Job job) {
    return Stream.concat(
            Stream.of(StorePages.STORE, Merge.STORE, WholeStore.STORE)
                .map(store -> changelog(job, store)),
            repartitionNames(job).stream().map(name -> job.kafka().applicationId() + "-" + name))
        .toList();
  }

  /** Without the application's id. */
  static List<String> repartitionNames(Job job) {
    return Stream.concat(
            Stream.of(BY_SERIES, BY_WHOLE),
            job.topics().originalPartitions().values().stream().map(count -> GROWN_FROM + count))
        .map(name -> name + REPARTITION)
        .toList();
  }

  /** Only what is missing is asked for, so a user who may not create topics can still run. */
  static Found ensure(Cluster cluster, Job job, Inputs inputs)
      throws ExecutionException, InterruptedException {
    Set<String> existing = cluster.topics();
    Set<String> outer = new LinkedHashSet<>(job.outputs());
    outer.addAll(inputs.named());
    outer.removeAll(existing);
    for (String name : outer) {
      create(cluster.admin(), job.kafka(), plan(job.topics(), name));
    }

    Map<String, Integer> direct = cluster.partitionCounts(inputs.named(Inputs.Route.DIRECT));
    List<TopicPlan> internal = internalPlans(job, inputs, direct);
    requireFit(
        cluster,
        job,
        direct,
        internal.stream().filter(plan -> existing.contains(plan.name())).toList());
    for (TopicPlan plan : internal) {
      if (!existing.contains(plan.name())) {
        create(cluster.admin(), job.kafka(), plan);
      } else if (plan.name().endsWith(CHANGELOG)) {
        cluster
            .setting(plan.name(), TopicConfig.CLEANUP_POLICY_CONFIG)
            .filter(policy -> policy.contains(TopicConfig.CLEANUP_POLICY_DELETE))
            .ifPresent(
                policy ->
                    LOG.warn(
                        "{} has cleanup.policy={}, so Kafka will delete stored state; set it to"
                            + " compact",
                        plan.name(),
                        policy));
      }
    }
    // This also waits until they are known: Kafka Streams must find them all, or it would try to
    // create them itself.
    requireFit(cluster, job, direct, internal);
    return new Found(
        internal.get(0).partitions(),
        recordBytes(cluster, job.topics().rejected()),
        existing.contains(changelog(job, WholeStore.STORE)),
        existing.contains(job.topics().incidents()));
  }

  private static void requireFit(
      Cluster cluster, Job job, Map<String, Integer> direct, List<TopicPlan> plans)
      throws ExecutionException, InterruptedException {
    Map<String, Integer> found =
        cluster.partitionCounts(plans.stream().map(TopicPlan::name).toList());
    for (TopicPlan plan : plans) {
      int partitions = requireNonNull(found.get(plan.name()));
      if (partitions != plan.partitions()) {
        throw KafkaFailure.misfit(plan, partitions, remedy(job, direct, plan, partitions));
      }
    }
  }

  /** How to go on with an internal topic that has {@code found} partitions. */
  private static String remedy(Job job, Map<String, Integer> direct, TopicPlan plan, int found) {
    List<String> grown =
        direct.entrySet().stream()
            .filter(topic -> topic.getValue() > found)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    if (plan.name().endsWith(CHANGELOG) && !grown.isEmpty()) {
      return KafkaFailure.afterGrowth(grown, String.valueOf(found));
    }
    boolean rekeyed = job.inputs().stream().anyMatch(Inputs::isRekeyed);
    return rekeyed && plan.partitions() == job.topics().partitions()
        ? "set topics.partitions to " + found
        : "go back to the earlier inputs, check topics.original_partitions, or start afresh under"
            + " another kafka.application_id";
  }

  /** The largest record that a topic takes, or Kafka's usual limit if the broker will not say. */
  private static int recordBytes(Cluster cluster, String topic) throws InterruptedException {
    return cluster
        .setting(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
        .map(limit -> Math.min(REJECTED_BYTES, Integer.parseInt(limit)))
        .orElse(USUAL_BYTES);
  }

  private static TopicPlan plan(TopicSettings topics, String name) {
    Map<String, String> wished = new HashMap<>();
    if (name.equals(topics.rejected())) {
      wished.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(REJECTED_BYTES));
    } else if (name.equals(topics.alerts()) || name.equals(topics.incidents())) {
      wished.put(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(Duration.ofDays(30).toMillis()));
    }
    return new TopicPlan(name, topics.partitions(), topics.replication(), Map.of(), wished);
  }

  private static List<TopicPlan> internalPlans(
      Job job, Inputs inputs, Map<String, Integer> direct) {
    Map<String, Integer> repartitions = new TreeMap<>();
    if (inputs.anyRekeyed()) {
      repartitions.put(repartition(job, BY_SERIES), job.topics().partitions());
    }
    inputs
        .grown()
        .keySet()
        .forEach(count -> repartitions.put(repartition(job, GROWN_FROM + count), count));
    int tasks =
        Stream.concat(direct.values().stream(), repartitions.values().stream())
            .reduce(1, Math::max);
    Map<String, String> compact =
        Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    // A repartition topic's records are deleted once they have been read.
    Map<String, String> untilRead =
        Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG,
            TopicConfig.CLEANUP_POLICY_DELETE,
            TopicConfig.RETENTION_MS_CONFIG,
            "-1");
    List<TopicPlan> plans = new ArrayList<>();
    plans.add(internalPlan(job, changelog(job, StorePages.STORE), tasks, compact, Map.of()));
    if (!repartitions.isEmpty()) {
      plans.add(internalPlan(job, changelog(job, Merge.STORE), tasks, compact, Map.of()));
    }
    if (!job.plan().isEmpty()) {
      plans.add(internalPlan(job, changelog(job, WholeStore.STORE), tasks, compact, Map.of()));
      repartitions.put(byWhole(job), tasks);
    }
    repartitions.forEach(
        (name, count) -> plans.add(internalPlan(job, name, count, Map.of(), untilRead)));
    return plans;
  }

  /** With what the user's properties say of internal topics on top. */
  private static TopicPlan internalPlan(
      Job job, String name, int partitions, Map<String, String> needs, Map<String, String> wishes) {
    StreamsConfig config = StreamsProperties.config(StreamsProperties.of(job, null));
    Map<String, String> needed = new TreeMap<>(needs);
    config
        .originalsWithPrefix(StreamsConfig.TOPIC_PREFIX)
        .forEach((key, value) -> needed.put(key, value.toString()));
    Map<String, String> wished = new HashMap<>(wishes);
    wished.put(TopicConfig.SEGMENT_BYTES_CONFIG, SEGMENT_BYTES);
    int replication = config.getInt(StreamsConfig.REPLICATION_FACTOR_CONFIG);
    return new TopicPlan(name, partitions, replication < 0 ? null : replication, needed, wished);
  }

  private static void create(Admin admin, KafkaSettings kafka, TopicPlan plan)
      throws InterruptedException {
    try {
      Set<String> refused = plan.create(admin);
      if (!refused.isEmpty()) {
        LOG.warn(
            "Kafka refused to set {} for {}, so the cluster's default applies",
            String.join(" and ", refused),
            plan.name());
      }
    } catch (ExecutionException e) {
      throw KafkaFailure.notCreated(plan, e, kafka);
    }
  }

  private static String changelog(Job job, String store) {
    return job.kafka().applicationId() + "-" + store + CHANGELOG;
  }

  private static String repartition(Job job, String name) {
    return job.kafka().applicationId() + "-" + name + REPARTITION;
  }
}
