package io.github.camelrfid.internal.concurrent;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Shares resources by key, with reference counting. A resource is created for its first user, and closed when its last
 * user releases it. Closing runs outside the registry's lock.
 */
public final class RefCountedRegistry<K, V> {

    /** One reference to a resource. Closing a lease a second time has no effect. */
    public final class Lease implements AutoCloseable {
        private final K key;
        private final Entry<V> entry;
        private final AtomicBoolean closed = new AtomicBoolean();

        private Lease(K key, Entry<V> entry) {
            this.key = key;
            this.entry = entry;
        }

        public V get() {
            return entry.value;
        }

        @Override
        public void close() {
            if (closed.compareAndSet(false, true) && release(key, entry)) {
                closer.accept(entry.value);
            }
        }
    }

    private static final class Entry<V> {
        final V value;
        int references;

        Entry(V value) {
            this.value = value;
        }
    }

    private final Map<K, Entry<V>> entries = new HashMap<>();
    private final Consumer<V> closer;

    public RefCountedRegistry(Consumer<V> closer) {
        this.closer = closer;
    }

    public synchronized Lease acquire(K key, Supplier<V> factory) {
        Entry<V> entry = entries.computeIfAbsent(key, absent -> new Entry<>(factory.get()));
        entry.references++;
        return new Lease(key, entry);
    }

    private synchronized boolean release(K key, Entry<V> entry) {
        return --entry.references == 0 && entries.remove(key, entry);
    }
}
