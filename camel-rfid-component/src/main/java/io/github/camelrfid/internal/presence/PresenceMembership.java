package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.presence.store.PresenceStore;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One consumer's membership of a presence group. Closing it leaves the group. */
public final class PresenceMembership implements AutoCloseable {
    final PresenceGroup group;
    final PresenceSpec spec;
    final ReaderSpec<?> readers;
    final PresenceGroupRegistry.EventTarget target;
    private final PresenceGroupRegistry registry;
    private final SharedThreads threads;

    PresenceMembership(
            PresenceGroupRegistry registry,
            PresenceGroup group,
            PresenceSpec spec,
            ReaderSpec<?> readers,
            PresenceGroupRegistry.EventTarget target,
            SharedThreads threads) {
        this.registry = registry;
        this.group = group;
        this.spec = spec;
        this.readers = readers;
        this.target = target;
        this.threads = threads;
    }

    /**
     * Adds a reader to the group until the returned emitter is closed.
     *
     * @throws IllegalArgumentException if the group already has a reader with the same name
     */
    public EventEmitter addReader(ReaderHandle<?> reader) {
        PresenceGroupMember member = new PresenceGroupMember(reader, spec, target);
        group.addReader(member, spec.group() == null && !listens());
        Duration pollDelay = spec.pollDelay();
        return pollDelay == null
                ? PushedPresenceEmitter.start(group, member, threads)
                : new PolledPresenceEmitter(group, member, pollDelay, spec.readsDatabase());
    }

    /**
     * Returns whether the endpoint uses the transport {@code listen}, on which readers connect to the host. Such a
     * reader joins the group only when it connects.
     */
    private boolean listens() {
        return readers.target() instanceof ConnectionTarget.Listening;
    }

    public boolean reportsPassages() {
        return spec.rules().reportsPassages();
    }

    /** Returns the number of tags that the whole group tracks. */
    public long trackedTags() {
        return group.trackedTags();
    }

    /**
     * Returns how many tags, in the whole group, seemed to cross between zones but gave too little evidence for a
     * {@code passed} event.
     */
    public long undecidedPassages() {
        return group.undecidedPassages();
    }

    /**
     * Returns the store that keeps the group's state on disk, or empty if the group has no {@code presenceDirectory}.
     */
    public Optional<PresenceStore> store() {
        return Optional.ofNullable(group.store());
    }

    /** Returns why the group's store does not work, or null if it works or the group has none. */
    public @Nullable String problem() {
        return store().map(PresenceStore::fault).orElse(null);
    }

    /**
     * Leaves the presence group. Close the consumer's event buffer first, so that the group's store on disk can still
     * record which events were delivered.
     */
    @Override
    public void close() {
        registry.leave(this);
    }
}
