package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.link.OptionalLibrary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.management.JMException;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ManagementAgent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that one Camel context shows of its readers. A subject that several endpoints share is shown once. */
final class MonitorRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(MonitorRegistry.class);

    private record Key(String kind, Map<String, String> tags) {}

    private static final class Registration {
        /** It is kept here because Micrometer holds what it reads only weakly. */
        final MetricGroup group;

        final List<AutoCloseable> endings = new ArrayList<>();
        int users;

        Registration(MetricGroup group) {
            this.group = group;
        }
    }

    final Set<EndpointMonitor> monitors = new CopyOnWriteArraySet<>();
    private final Map<Key, Registration> registrations = new HashMap<>();
    private final LogThrottle warnings = new LogThrottle();

    static synchronized MonitorRegistry of(CamelContext context) {
        MonitorRegistry registry = context.getCamelContextExtension().getContextPlugin(MonitorRegistry.class);
        if (registry == null) {
            registry = new MonitorRegistry();
            context.getCamelContextExtension().addContextPlugin(MonitorRegistry.class, registry);
        }
        return registry;
    }

    /** JMX if Camel's is on, and Micrometer if it is there. */
    static List<MetricsExporter> findExporters(CamelContext context) {
        List<MetricsExporter> showcases = new ArrayList<>();
        ManagementAgent agent = context.getManagementStrategy().getManagementAgent();
        if (agent != null) {
            showcases.add(new JmxExporter(agent, requireNonNullElse(context.getManagementName(), context.getName())));
        }
        if (OptionalLibrary.MICROMETER.isPresent()) {
            showcases.addAll(MicrometerExporter.of(context));
        }
        return showcases;
    }

    /** Gives what ends this use. A reader that cannot be shown is still read. */
    synchronized Runnable publish(MetricGroup group, List<MetricsExporter> showcases) {
        Key key = new Key(group.mbeanType(), group.tags());
        Registration entry = registrations.computeIfAbsent(key, absent -> new Registration(group));
        if (entry.users++ == 0) {
            for (MetricsExporter exporter : showcases) {
                try {
                    entry.endings.add(exporter.export(group));
                } catch (JMException | RuntimeException e) {
                    if (warnings.tryAcquire()) {
                        LOG.warn("Cannot publish the metrics of {}: {}", group.tags(), e.toString());
                    }
                }
            }
        }
        return () -> release(key, entry);
    }

    private synchronized void release(Key key, Registration entry) {
        if (--entry.users == 0) {
            registrations.remove(key);
            for (AutoCloseable ending : entry.endings) {
                try {
                    ending.close();
                } catch (Exception e) {
                    LOG.debug("Cannot withdraw the metrics of {}", entry.group.tags(), e);
                }
            }
        }
    }

    /** Makes a monitor under the wanted id, with a number behind it if another has that. */
    synchronized EndpointMonitor add(String wanted, Function<String, EndpointMonitor> maker) {
        Set<String> taken = monitors.stream().map(EndpointMonitor::id).collect(Collectors.toSet());
        String id = wanted;
        for (int n = 2; taken.contains(id); n++) {
            id = wanted + "-" + n;
        }
        EndpointMonitor monitor = maker.apply(id);
        monitors.add(monitor);
        return monitor;
    }
}
