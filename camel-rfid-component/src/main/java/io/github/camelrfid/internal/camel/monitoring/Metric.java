package io.github.camelrfid.internal.camel.monitoring;

import io.github.camelrfid.internal.session.LinkCounters;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** A metric that is published through JMX, Micrometer and the developer console. It can be read on any thread. */
sealed interface Metric {
    /** Returns the name in camelCase. */
    String name();

    String description();

    /** Returns the current values by name. A timer has several values, and other metrics have one. */
    Map<String, Number> values();

    /** A value that only increases. */
    record Counter(String name, String description, LongSupplier value) implements Metric {
        @Override
        public Map<String, Number> values() {
            return Map.of(name, value.getAsLong());
        }
    }

    /** A value that can increase and decrease. */
    record Gauge(String name, String description, LongSupplier value) implements Metric {
        @Override
        public Map<String, Number> values() {
            return Map.of(name, value.getAsLong());
        }
    }

    /** The number of commands that a reader has answered, with their mean and maximum response time. */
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
