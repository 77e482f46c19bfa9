package dev.tailwatch.ingest.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.mapping.Delivery;
import dev.tailwatch.ingest.mapping.Mapping;
import dev.tailwatch.ingest.mapping.MessageMapper;
import dev.tailwatch.ingest.mapping.Naming;
import dev.tailwatch.ingest.mapping.RecordSink;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Reading;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the records of one input into observations. For one thread, except {@link #waiting}. */
public final class RecordDecoder {
  private final Limits limits;
  private final int mostBytes;
  private final boolean readsInsideKey;
  private final JsonRecords json;
  private final FormatReader reader;
  private final @Nullable PlainRecord plain;
  private final MessageMapper mapper;

  private RecordDecoder(
      InputSettings input, Limits limits, int mostBytes, BooleanSupplier stopping) {
    Mapping mapping = input.mapping();
    this.limits = limits;
    this.mostBytes = mostBytes;
    this.readsInsideKey = mapping.readsInsideKey();
    this.json = new JsonRecords(limits);
    this.reader =
        input.resolvedFormat().reader(new FormatReader.Context(input, limits, json, stopping));
    this.plain =
        mapping.isPlain() && input.prefix().isEmpty() ? reader.fastPath(input.timeUnit()) : null;
    this.mapper =
        new MessageMapper(
            mapping,
            new Naming(input.resolvedPrefix(), input.separator()),
            input.timeUnit(),
            limits,
            reader::named);
  }

  /** A decoder that gives up waiting for the schema registry once {@code stopping} is true. */
  public static RecordDecoder of(InputSettings input, Limits limits, BooleanSupplier stopping) {
    return of(input, limits, limits.recordBytes(), stopping);
  }

  /** For what may be larger than a record. */
  static RecordDecoder of(
      InputSettings input, Limits limits, int mostBytes, BooleanSupplier stopping) {
    return new RecordDecoder(input, limits, mostBytes, stopping);
  }

  /**
   * Decodes one record, and tells the sink of it at least once. No bytes make this throw.
   *
   * @param recordTimeMillis the record's own timestamp, negative if it has none
   * @throws DecodingStoppedException if stopped or interrupted while waiting for the registry
   */
  public void decode(
      byte @Nullable [] key,
      byte @Nullable [] value,
      long recordTimeMillis,
      long nowMillis,
      RecordSink sink) {
    decode(key, value, Reading.EVENT, recordTimeMillis, nowMillis, sink);
  }

  /**
   * The same for a record whose values are known to be of some kind, unless its format knows
   * better.
   */
  public void decode(
      byte @Nullable [] key,
      byte @Nullable [] value,
      Reading reading,
      long recordTimeMillis,
      long nowMillis,
      RecordSink sink) {
    if (value == null) {
      sink.skipped(Reason.TOMBSTONE);
      return;
    }
    Delivery delivery = new Delivery(limits, key, recordTimeMillis, nowMillis, sink);
    delivery.expect(reading);
    try {
      checkSize("record", value);
      if (plain != null && plain.read(value)) {
        long time = plain.time() == Times.INVALID ? delivery.recordTime() : plain.time();
        delivery.observe(delivery.key(), time, plain.value());
      } else {
        decodeInFull(key, value, delivery);
      }
    } catch (Unreadable e) {
      delivery.reject(e);
    }
  }

  /** Whether decoding is held up by a registry outage. Any thread may ask. */
  public boolean waiting() {
    return reader.waiting();
  }

  private void decodeInFull(byte @Nullable [] keyBytes, byte[] value, Delivery delivery)
      throws Unreadable {
    JsonNode key =
        readsInsideKey && keyBytes != null
            ? structuredKey(keyBytes, delivery)
            : MissingNode.getInstance();
    reader.read(value, delivery, document -> mapper.map(document, key, delivery));
  }

  /**
   * A key that is in the input's format, JSON or Connect JSON as a tree; any other key as its text.
   */
  private JsonNode structuredKey(byte[] key, Delivery delivery) throws Unreadable {
    checkSize("key", key);
    try {
      JsonNode encoded = reader.key(key, delivery);
      if (encoded != null) {
        return encoded;
      }
      if (key.length > 0 && (key[0] == '{' || key[0] == '"')) {
        return ConnectEnvelope.unwrap(json.read(key));
      }
    } catch (Unreadable e) {
      throw new Unreadable(e.reason(), "in the key: " + e.detail());
    }
    return key.length == 0 ? MissingNode.getInstance() : TextNode.valueOf(delivery.key());
  }

  private void checkSize(String what, byte[] bytes) throws Unreadable {
    if (bytes.length > mostBytes) {
      throw new Unreadable(
          Reason.TOO_LARGE,
          "the "
              + what
              + " has "
              + bytes.length
              + " bytes, over the limit of "
              + mostBytes
              + " (limits.record_bytes)");
    }
  }
}
