package io.github.camelrfid.benchmarks.workload;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes what a benchmark's child JVM runs: the component, or a baseline to compare it with.
 *
 * @param name the name used in result keys, and for the log file and the Flight Recorder file
 * @param from the endpoint URIs to consume from, each with its own route
 * @param to the destination that a read is sent to before it is counted, or null if {@code output} needs none
 * @param number the port for {@link Kind#SOCKET}, or the number of tags for {@link Kind#TRACKER}
 */
public record WorkloadSpec(
        String name,
        Kind kind,
        List<String> from,
        Output output,
        @Nullable String to,
        int number) {
    /** The steps between a route's consumer and the step that counts the reads. */
    public enum Output {
        NONE,
        /** Sends each read as JSON to the endpoint {@link WorkloadSpec#to}, without a Kafka key. */
        JSON,
        /** Sends each read as a Kafka record whose key is the tag id. */
        KEYED_RECORDS,
        /** Sends Kafka records whose key is the tag id, in batches that Camel's {@code aggregate} step collects. */
        AGGREGATED_RECORDS,
        /** Inserts a row for each read into the database whose JDBC URL is {@link WorkloadSpec#to}. */
        ROWS,
        /** Waits 5 ms for each exchange, to imitate a slow destination. */
        SLOW_SINK,
        /**
         * Stores each read in three {@code rfid-spool} endpoints under the directory {@link WorkloadSpec#to}. A read is
         * counted when all three have delivered it.
         */
        BACKLOGS,
        /**
         * Sends the events of all routes that use batches through one shared {@code rfid-spool} endpoint, whose
         * directory is {@link WorkloadSpec#to}. The events of the other routes are counted without passing through that
         * spool.
         */
        SHARED_BACKLOG
    }

    public static final int BATCH_SIZE = 500;
    public static final String BATCHED = "&batchSize=" + BATCH_SIZE;

    public enum Kind {
        ROUTES,
        /** Routes that also record the latency of each read from its {@link TimestampedEpc}. */
        TIMED_ROUTES,
        MEMORY,
        SOCKET,
        TRACKER
    }

    public static WorkloadSpec route(String name, String from) {
        return new WorkloadSpec(name, Kind.ROUTES, List.of(from), Output.NONE, null, 0);
    }

    public static WorkloadSpec routes(String name, Kind kind, List<String> from) {
        return new WorkloadSpec(name, kind, from, Output.NONE, null, 0);
    }

    public static WorkloadSpec of(String name, Kind kind, int number) {
        return new WorkloadSpec(name, kind, List.of(), Output.NONE, null, number);
    }

    public WorkloadSpec into(String uri) {
        return into(Output.JSON, uri);
    }

    public WorkloadSpec into(Output steps, @Nullable String destination) {
        return new WorkloadSpec(name, kind, from, steps, destination, number);
    }

    public static String spoolOption(Path directory) {
        return "&spoolDirectory=RAW(" + directory + ")";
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
