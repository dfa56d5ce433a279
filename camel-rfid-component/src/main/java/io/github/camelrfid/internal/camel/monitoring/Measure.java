package io.github.camelrfid.internal.camel.monitoring;

import io.github.camelrfid.internal.session.LinkCounters;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** One figure, which JMX, Micrometer and the console all show. Any thread may read it. */
sealed interface Measure {
    /** In camel case. */
    String name();

    String description();

    /** Its values by name, for those who know nothing but numbers. */
    Map<String, Number> values();

    /** It only goes up. */
    record Count(String name, String description, LongSupplier value) implements Measure {
        @Override
        public Map<String, Number> values() {
            return Map.of(name, value.getAsLong());
        }
    }

    /** It goes up and down. */
    record Level(String name, String description, LongSupplier value) implements Measure {
        @Override
        public Map<String, Number> values() {
            return Map.of(name, value.getAsLong());
        }
    }

    /** How many commands were answered, and how quickly. */
    record Latency(String name, String description, LinkCounters counters) implements Measure {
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
