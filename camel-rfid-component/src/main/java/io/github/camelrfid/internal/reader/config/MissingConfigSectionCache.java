package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.session.ReaderSession;
import java.util.HashSet;
import java.util.Set;

/**
 * Records which sections (blocks of configuration bytes) a reader did not return when it was last asked. Callers hold
 * the link lock.
 */
final class MissingConfigSectionCache {
    private final Set<ConfigSection<?>> sections = new HashSet<>();
    private long generation;

    private MissingConfigSectionCache() {}

    /**
     * Returns the cache of this reader. The cache is emptied after a reconnect, because the reader may have been
     * replaced by another model.
     */
    static MissingConfigSectionCache of(ReaderSession session) {
        MissingConfigSectionCache missing =
                session.attachment(MissingConfigSectionCache.class, MissingConfigSectionCache::new);
        if (missing.generation != session.generation()) {
            missing.generation = session.generation();
            missing.sections.clear();
        }
        return missing;
    }

    boolean contains(ConfigSection<?> section) {
        return sections.contains(section);
    }

    void update(ConfigSection<?> section, boolean returned) {
        if (returned) {
            sections.remove(section);
        } else {
            sections.add(section);
        }
    }
}
