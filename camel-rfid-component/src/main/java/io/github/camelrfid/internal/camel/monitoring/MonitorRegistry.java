package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.link.OptionalLibrary;
import java.util.ArrayList;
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

/**
 * Holds the endpoint monitors and published metrics of one Camel context. A metric group that several endpoints share
 * is published once, and reference counted.
 */
final class MonitorRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(MonitorRegistry.class);

    private record Key(String mbeanType, Map<String, String> tags) {}

    /**
     * A published metric group, with the handles that unregister it from JMX and Micrometer.
     *
     * @param group a strong reference, because Micrometer holds only weak references to the objects that its meters
     *     read
     */
    private record Registration(MetricGroup group, List<AutoCloseable> exports) {}

    final Set<EndpointMonitor> monitors = new CopyOnWriteArraySet<>();
    private final RefCountedRegistry<Key, Registration> registrations =
            new RefCountedRegistry<>(MonitorRegistry::unregister);
    private final LogThrottle warnings = new LogThrottle();

    static synchronized MonitorRegistry of(CamelContext context) {
        MonitorRegistry registry = context.getCamelContextExtension().getContextPlugin(MonitorRegistry.class);
        if (registry == null) {
            registry = new MonitorRegistry();
            context.getCamelContextExtension().addContextPlugin(MonitorRegistry.class, registry);
        }
        return registry;
    }

    /** Returns the exporters to use: JMX if it is enabled in Camel, and Micrometer if it is on the class path. */
    static List<MetricsExporter> findExporters(CamelContext context) {
        List<MetricsExporter> exporters = new ArrayList<>();
        ManagementAgent agent = context.getManagementStrategy().getManagementAgent();
        if (agent != null) {
            exporters.add(new JmxExporter(agent, requireNonNullElse(context.getManagementName(), context.getName())));
        }
        if (context.getGlobalOption(SharedEndpointResources.WITHOUT_METRICS) == null
                && OptionalLibrary.MICROMETER.isPresent()) {
            exporters.addAll(MicrometerExporter.of(context));
        }
        return exporters;
    }

    /**
     * Publishes a group of metrics, and returns the action that releases it. A failure to publish is only logged,
     * because it must not stop the endpoint from using its reader.
     */
    synchronized Runnable publish(MetricGroup group, List<MetricsExporter> exporters) {
        RefCountedRegistry<Key, Registration>.Lease lease =
                registrations.acquire(new Key(group.mbeanType(), group.tags()), () -> register(group, exporters));
        return () -> release(lease);
    }

    /**
     * Releases one reference to a published metric group; the last release unregisters the group. This method is
     * synchronized so that another thread cannot register the same metrics while they are still being unregistered.
     */
    private synchronized void release(RefCountedRegistry<Key, Registration>.Lease lease) {
        lease.close();
    }

    private Registration register(MetricGroup group, List<MetricsExporter> exporters) {
        List<AutoCloseable> exports = new ArrayList<>();
        for (MetricsExporter exporter : exporters) {
            try {
                exports.add(exporter.export(group));
            } catch (JMException | RuntimeException e) {
                if (warnings.tryAcquire()) {
                    LOG.warn("Cannot publish the metrics of {}: {}", group.tags(), e.toString());
                }
            }
        }
        return new Registration(group, exports);
    }

    private static void unregister(Registration registration) {
        for (AutoCloseable export : registration.exports()) {
            try {
                export.close();
            } catch (Exception e) {
                LOG.debug(
                        "Cannot unregister the metrics of {}",
                        registration.group().tags(),
                        e);
            }
        }
    }

    /** Creates and adds a monitor. If the requested id is taken, a number is appended to it. */
    synchronized EndpointMonitor add(String requestedId, Function<String, EndpointMonitor> factory) {
        Set<String> taken = monitors.stream().map(EndpointMonitor::id).collect(Collectors.toSet());
        String id = requestedId;
        for (int n = 2; taken.contains(id); n++) {
            id = requestedId + "-" + n;
        }
        EndpointMonitor monitor = factory.apply(id);
        monitors.add(monitor);
        return monitor;
    }
}
