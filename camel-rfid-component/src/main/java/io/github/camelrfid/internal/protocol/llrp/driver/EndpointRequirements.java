package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryScope;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.reader.ConsumerReadRequirements;
import io.github.camelrfid.internal.reader.InventoryControl;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Combines what the endpoints of one reader ask for. An option that one endpoint sets applies to all of them, so a producer
 * need not repeat the radio settings of a consumer.
 */
final class EndpointRequirements implements InventoryControl {
    /** The combined needs of all endpoints at one moment. */
    record Combined(LlrpOptions options, InventoryScope scope, List<ConsumerReadRequirements> pushConsumers) {
        /** Returns whether a consumer wants the reads of a continuous inventory now. */
        boolean wantsPush() {
            for (ConsumerReadRequirements consumer : pushConsumers) {
                if (consumer.accepting().getAsBoolean()) {
                    return true;
                }
            }
            return false;
        }
    }

    private record Endpoint(FieldValues options, @Nullable ConsumerReadRequirements demand) {
        boolean pushes() {
            return demand != null && demand.source() == ReadSource.PUSH;
        }
    }

    private final String reader;
    private Map<ReaderHandle<?>, Endpoint> endpoints = Map.of();
    private volatile Combined combined;

    EndpointRequirements(String reader) {
        this.reader = reader;
        this.combined = combine(List.of());
    }

    Combined current() {
        return combined;
    }

    @Override
    public synchronized void addEndpoint(ReaderHandle<?> endpoint, FieldValues options) {
        change(all -> all.put(endpoint, new Endpoint(options, null)));
    }

    @Override
    public synchronized void addConsumer(ReaderHandle<?> endpoint, ConsumerReadRequirements demand) {
        change(all -> all.computeIfPresent(endpoint, (same, added) -> new Endpoint(added.options(), demand)));
    }

    @Override
    public synchronized void removeEndpoint(ReaderHandle<?> endpoint) {
        change(all -> all.remove(endpoint));
    }

    /**
     * Applies a change to the set of endpoints. If their options then conflict, this method throws and changes nothing.
     */
    private void change(Consumer<Map<ReaderHandle<?>, Endpoint>> change) {
        Map<ReaderHandle<?>, Endpoint> changed = new LinkedHashMap<>(endpoints);
        change.accept(changed);
        combined = combine(List.copyOf(changed.values()));
        endpoints = changed;
    }

    private Combined combine(List<Endpoint> all) {
        List<Endpoint> consumers =
                all.stream().filter(endpoint -> endpoint.demand() != null).toList();
        List<Endpoint> pushConsumers = all.stream().filter(Endpoint::pushes).toList();
        requireSameTrigger(pushConsumers);
        FieldValues values = merge(FieldValues.NONE, LlrpOptions.SHARED, all);
        values = merge(values, LlrpOptions.OF_CONSUMERS, consumers);
        values = merge(
                values,
                LlrpOptions.OF_PUSH_CONSUMERS,
                pushConsumers.stream().limit(1).toList());
        return new Combined(
                LlrpOptions.of(values), InventoryScope.covering(demandsOf(consumers)), demandsOf(pushConsumers));
    }

    private static List<ConsumerReadRequirements> demandsOf(List<Endpoint> consumers) {
        return consumers.stream()
                .flatMap(consumer -> Stream.ofNullable(consumer.demand()))
                .toList();
    }

    /**
     * Throws unless all consumers have the same {@code startInput} and {@code stopInput}. They share one inventory, so
     * a consumer without these options would miss reads whenever another consumer's input stopped the inventory.
     */
    private void requireSameTrigger(List<Endpoint> pushConsumers) {
        long triggers = pushConsumers.stream()
                .map(consumer -> LlrpOptions.of(consumer.options()).trigger())
                .distinct()
                .count();
        if (triggers > 1) {
            throw new IllegalArgumentException(
                    "Another consumer uses " + reader + " with a different startInput or stopInput."
                            + " All consumers with source=push share the reader's one inventory, so they must use the same values");
        }
    }

    private FieldValues merge(FieldValues values, List<FieldSpec<?>> options, List<Endpoint> from) {
        FieldValues merged = values;
        for (FieldSpec<?> option : options) {
            merged = merge(merged, option, from);
        }
        return merged;
    }

    private <T> FieldValues merge(FieldValues values, FieldSpec<T> option, List<Endpoint> from) {
        List<T> chosen = from.stream()
                .flatMap(endpoint -> endpoint.options().find(option).stream())
                .filter(value -> !value.equals(option.defaultValue()))
                .distinct()
                .toList();
        if (chosen.size() > 1) {
            throw new IllegalArgumentException(
                    "Another endpoint uses " + reader + " with a different " + option.name() + " ("
                            + option.type().toJsonValue(chosen.get(0)) + ", not "
                            + option.type().toJsonValue(chosen.get(1))
                            + "). Use the same value, or set the option on only one endpoint");
        }
        return chosen.isEmpty() ? values : values.with(option, chosen.get(0));
    }
}
