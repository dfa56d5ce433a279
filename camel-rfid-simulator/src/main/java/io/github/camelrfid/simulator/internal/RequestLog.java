package io.github.camelrfid.simulator.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Stores the most recent requests that a reader received, and counts malformed bytes. */
public final class RequestLog {

    private static final int LIMIT = 10_000;

    private final Deque<LoggedRequest> requests = new ArrayDeque<>();
    private final Deque<LoggedRequest> changes = new ArrayDeque<>();
    private long malformedBytes;

    void add(LoggedRequest request) {
        append(requests, request);
        if (request.change()) {
            append(changes, request);
        }
    }

    private static void append(Deque<LoggedRequest> list, LoggedRequest request) {
        if (list.size() == LIMIT) {
            list.removeFirst();
        }
        list.addLast(request);
    }

    void countMalformedBytes(int bytes) {
        malformedBytes += bytes;
    }

    public List<LoggedRequest> requests() {
        return List.copyOf(requests);
    }

    public List<LoggedRequest> changes() {
        return List.copyOf(changes);
    }

    public long malformedBytes() {
        return malformedBytes;
    }

    public void clear() {
        requests.clear();
        changes.clear();
    }
}
