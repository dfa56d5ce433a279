package io.github.camelrfid.internal.camel.spool;

import io.github.camelrfid.internal.camel.monitoring.BacklogStatus;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;

/** The open spools of the {@code rfid-spool} endpoints in one Camel context. A spool is open while an endpoint uses it. */
public final class SharedSpools {
    private final CamelContext context;
    private final Map<Path, SharedSpool> open = new ConcurrentHashMap<>();
    private final RefCountedRegistry<Path, SharedSpool> registry = new RefCountedRegistry<>(this::close);

    private SharedSpools(CamelContext context) {
        this.context = context;
    }

    public static synchronized SharedSpools of(CamelContext context) {
        SharedSpools spools = context.getCamelContextExtension().getContextPlugin(SharedSpools.class);
        if (spools == null) {
            spools = new SharedSpools(context);
            context.getCamelContextExtension().addContextPlugin(SharedSpools.class, spools);
        }
        return spools;
    }

    /**
     * Opens the spool unless it is open already.
     *
     * @throws IllegalStateException if the spool is in use elsewhere, damaged or not accessible
     */
    public RefCountedRegistry<?, SharedSpool>.Lease acquire(Path directory) {
        Path key = keyOf(directory);
        return registry.acquire(key, () -> {
            // Another thread may still be closing an earlier spool in this directory. Calling close() again waits until
            // that thread has finished.
            Optional.ofNullable(open.get(key)).ifPresent(SharedSpool::close);
            SharedSpool spool = new SharedSpool(context, key);
            open.put(key, spool);
            return spool;
        });
    }

    private void close(SharedSpool spool) {
        spool.close();
        open.values().remove(spool);
    }

    /** Returns the state of the spool in this directory, or empty while no started endpoint uses it. */
    public Optional<BacklogStatus> status(Path directory) {
        return Optional.ofNullable(open.get(keyOf(directory))).map(SharedSpool::status);
    }

    private static Path keyOf(Path directory) {
        return directory.toAbsolutePath().normalize();
    }
}
