package io.github.camelrfid.internal.camel.monitoring;

import io.github.camelrfid.internal.session.LinkCounters;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** One figure, which JMX, Micrometer and the console all show. Any thread may read it. */
sealed interface Metric {
    /** In camel case. */
    String name();

    String description();

    /** Its values by name, for those who know nothing but numbers. */
    Map<String, Number> values();

    /** It only goes up. */
    record Counter(String name, String description, LongSupplier value) implements Metric {
        @Override
        public Map<String, Number> values() {
            return Map.of(name, value.getAsLong());
        }
    }

    /** It goes up and down. */
    record Gauge(String name, String description, LongSupplier value) implements Metric {
        @Override
        public Map<String, Number> values() {
            return Map.of(name, value.getAsLong());
        }
    }

    /** How many commands were answered, and how quickly. */
    record CommandTimer(String name, String description, LinkCounters counters) implements Metric {
        @Override
        public Map<String, Number> values() {
            Map<String, Number> values = new LinkedHashMap<>();
            long count = counters.commands();
            values.put(name, count);
            values.put(name + "MeanMillis", counters.commandTime().toNanos() / 1e6 / Math.max(1, count));
            values.put(name + "MaxMillis", counters.slowestCommand().toNanos() / 1e6);
            return values;
        }
    }
}
