package io.github.camelrfid.benchmarks.gateway;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway runs.
 *
 * @param name for its log and its profile
 * @param from a route begins at each of these URIs
 * @param to where the routes send a read before it is counted
 * @param number the port of {@link Kind#SOCKET}, or the tags of {@link Kind#TRACKER}
 */
public record WorkloadSpec(
        String name, Kind kind, List<String> from, @Nullable String to, int number) {
    public enum Kind {
        ROUTES,
        /** Routes whose reads are {@link TimestampedEpc stamped}. */
        TIMED_ROUTES,
        MEMORY,
        SOCKET,
        TRACKER
    }

    public static WorkloadSpec route(String name, String from) {
        return new WorkloadSpec(name, Kind.ROUTES, List.of(from), null, 0);
    }

    public static WorkloadSpec routes(String name, Kind kind, List<String> from) {
        return new WorkloadSpec(name, kind, from, null, 0);
    }

    public static WorkloadSpec of(String name, Kind kind, int number) {
        return new WorkloadSpec(name, kind, List.of(), null, number);
    }

    public WorkloadSpec into(String uri) {
        return new WorkloadSpec(name, kind, from, uri, number);
    }

    public static String rfidPushUri(int port) {
        return "rfid:mm:tcp:127.0.0.1:" + port + "?source=push";
    }

    public static String rfidPollUri(int port) {
        return "rfid:soh:tcp:127.0.0.1:" + port;
    }

    /** The fewest options with which {@code netty:} takes a reader's pushes. */
    public static String nettyUri(int port) {
        return "netty:tcp://127.0.0.1:" + port + "?clientMode=true&sync=false&decoders=#mm";
    }
}
