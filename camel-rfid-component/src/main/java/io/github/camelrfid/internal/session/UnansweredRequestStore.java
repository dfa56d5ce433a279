package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.ReplyMatcher;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Stores each reader's unanswered requests when its last endpoint stops. A serial gateway can buffer a late reply and deliver it
 * after the route has restarted, where it would be mistaken for the reply to a new request.
 */
public final class UnansweredRequestStore {
    private static final int MAX_READERS = 4096;

    /** Identifies a reader and the protocol that was used with it. */
    record ReaderKey(String link, int address, Map<String, Object> protocolOptions) {}

    private final Map<ReaderKey, ReplyMatcher> matchers = new LinkedHashMap<>();

    synchronized void put(ReaderKey reader, ReplyMatcher matcher) {
        if (matcher.hasUnanswered()) {
            matchers.put(reader, matcher);
        }
        if (matchers.size() > MAX_READERS) {
            matchers.remove(matchers.keySet().iterator().next());
        }
    }

    synchronized Optional<ReplyMatcher> remove(ReaderKey reader) {
        return Optional.ofNullable(matchers.remove(reader));
    }
}
