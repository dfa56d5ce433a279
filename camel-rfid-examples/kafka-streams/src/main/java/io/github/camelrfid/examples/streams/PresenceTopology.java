package io.github.camelrfid.examples.streams;

import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Builds the topology that turns inventory rounds, keyed by reader, into arrivals, moves and departures, keyed by tag
 * id.
 */
final class PresenceTopology {
    private PresenceTopology() {}

    static Topology of(SiteConfiguration site) {
        StreamsBuilder builder = new StreamsBuilder()
                .addStateStore(store(InventoryRoundPartitioner.LAST_EVENT_IDS_STORE, Serdes.String(), Serdes.String()))
                .addStateStore(store(EventTimeSorter.WAITING_SLICES_STORE, Serdes.Long(), Serdes.String()))
                .addStateStore(store(EventTimeSorter.READER_TIMES_STORE, Serdes.String(), Serdes.Long()))
                .addStateStore(store(PresenceProcessor.TAGS_STORE, Serdes.String(), Serdes.String()));
        StreamPartitioner<Integer, String> byKey = (topic, partition, slice, count) -> Optional.of(Set.of(partition));
        builder.stream(site.roundsTopic(), Consumed.with(Serdes.String(), Serdes.String()))
                .process(() -> new InventoryRoundPartitioner(site), InventoryRoundPartitioner.LAST_EVENT_IDS_STORE)
                .repartition(Repartitioned.with(Serdes.Integer(), Serdes.String())
                        .withName("slices")
                        .withNumberOfPartitions(site.partitions())
                        .withStreamPartitioner(byKey))
                .process(
                        () -> new PresenceProcessor(site),
                        EventTimeSorter.WAITING_SLICES_STORE,
                        EventTimeSorter.READER_TIMES_STORE,
                        PresenceProcessor.TAGS_STORE)
                .to(site.presenceTopic(), Produced.with(Serdes.String(), Serdes.String()));
        return builder.build();
    }

    /**
     * The stores are in memory, because the tracker keeps every tag in memory anyway. Their changelog topics make them
     * durable.
     */
    private static <K, V> StoreBuilder<KeyValueStore<K, V>> store(String name, Serde<K> keys, Serde<V> values) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), keys, values);
    }
}
