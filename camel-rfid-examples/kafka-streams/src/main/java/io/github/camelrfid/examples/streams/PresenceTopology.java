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

/** Rounds, keyed by reader, in. Arrivals, moves and departures, keyed by tag id, out. */
final class PresenceTopology {
    private PresenceTopology() {}

    static Topology of(SiteRules rules) {
        StreamsBuilder builder = new StreamsBuilder()
                .addStateStore(store(Slicer.LAST_EVENT_IDS, Serdes.String(), Serdes.String()))
                .addStateStore(store(TimeOrder.WAITING, Serdes.Long(), Serdes.String()))
                .addStateStore(store(TimeOrder.REACHED, Serdes.String(), Serdes.Long()))
                .addStateStore(store(Tracking.TAGS, Serdes.String(), Serdes.String()));
        StreamPartitioner<Integer, String> byKey = (topic, partition, slice, count) -> Optional.of(Set.of(partition));
        builder.stream(rules.roundsTopic(), Consumed.with(Serdes.String(), Serdes.String()))
                .process(() -> new Slicer(rules), Slicer.LAST_EVENT_IDS)
                .repartition(Repartitioned.with(Serdes.Integer(), Serdes.String())
                        .withName("slices")
                        .withNumberOfPartitions(rules.partitions())
                        .withStreamPartitioner(byKey))
                .process(() -> new Tracking(rules), TimeOrder.WAITING, TimeOrder.REACHED, Tracking.TAGS)
                .to(rules.presenceTopic(), Produced.with(Serdes.String(), Serdes.String()));
        return builder.build();
    }

    /** The tracker holds every tag in memory anyway. What lasts is each store's changelog topic. */
    private static <K, V> StoreBuilder<KeyValueStore<K, V>> store(String name, Serde<K> keys, Serde<V> values) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), keys, values);
    }
}
