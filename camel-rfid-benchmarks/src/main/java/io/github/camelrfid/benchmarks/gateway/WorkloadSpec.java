package io.github.camelrfid.benchmarks.gateway;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes what a benchmark's child JVM runs: the component, or a baseline to compare it with.
 *
 * @param name the name used in result keys and for the log and profile files
 * @param from the endpoint URIs to consume from, each with its own route
 * @param to the endpoint URI that a read is sent to before it is counted, or null for none
 * @param number the port for {@link Kind#SOCKET}, or the number of tags for {@link Kind#TRACKER}
 */
public record WorkloadSpec(
        String name, Kind kind, List<String> from, @Nullable String to, int number) {
    public enum Kind {
        ROUTES,
        /** Routes that also record the latency of each read from its {@link TimestampedEpc}. */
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

    /** Returns a {@code netty:} URI with only the options that are needed to receive a reader's pushed reads. */
    public static String nettyUri(int port) {
        return "netty:tcp://127.0.0.1:" + port + "?clientMode=true&sync=false&decoders=#mm";
    }
}
