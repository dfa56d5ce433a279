package io.github.camelrfid.gateway.http;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Serves the gateway's events as server-sent events. A timer copies new events from the {@link EventLog} to each client
 * whose write queue is not full, so no reader or route ever waits for a client. All methods run on the server's only
 * event loop.
 */
final class EventStreams {
    static final int MAX_STREAMS = 32;
    static final int MAX_LATEST = 1000;

    /** A quiet stream gets a comment this often, so that neither the server nor a proxy closes it as idle. */
    static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(15);

    private static final int FLUSH_MILLIS = 200;

    private static final int EVENTS_PER_SLICE = 64;
    private static final int MAX_CHUNK_CHARS = 32_768;

    private final EventLog log;
    private final MonotonicClock clock;
    private final List<Client> clients = new CopyOnWriteArrayList<>();

    EventStreams(EventLog log, MonotonicClock clock) {
        this.log = log;
        this.clock = clock;
    }

    void addTo(Vertx vertx, Router router) {
        HttpResponses.readRoute(router, "/api/events").handler(this::open);
        vertx.setPeriodic(FLUSH_MILLIS, timer -> clients.forEach(Client::flush));
    }

    private void open(RoutingContext context) {
        int latest = (int) new RequestParameters(context).number("latest", 1, MAX_LATEST, 0);
        HttpServerResponse response = context.response();
        if (clients.size() >= MAX_STREAMS) {
            response.putHeader("Retry-After", "10");
            HttpResponses.sendError(context, 503, MAX_STREAMS + " event streams are already open. Close one of them");
            return;
        }
        // X-Accel-Buffering stops nginx from holding events back.
        response.putHeader(HttpHeaders.CONTENT_TYPE, "text/event-stream").putHeader("X-Accel-Buffering", "no");
        if (context.request().method().equals(HttpMethod.HEAD)) {
            response.end();
            return;
        }
        Client client = new Client(response, latest);
        response.setChunked(true).closeHandler(closed -> clients.remove(client));
        clients.add(client);
        client.begin(context.request().getHeader("Last-Event-ID"));
    }

    private final class Client {
        private final HttpServerResponse response;

        /**
         * The client's query parameter {@code latest}: how many events the client may lag behind. Older events are
         * skipped. The value 0 means that there is no such limit.
         */
        private final int latest;

        private long next;
        private Deadline heartbeat = clock.deadlineAfter(HEARTBEAT_INTERVAL);

        Client(HttpServerResponse response, int latest) {
            this.response = response;
            this.latest = latest;
        }

        void begin(@Nullable String lastEventId) {
            String text = "retry: 2000\n\n";
            long end = log.end();
            if (lastEventId == null) {
                next = log.read(end - latest, 0).start();
            } else {
                next = lastEventId.matches("[0-9]{1,18}") ? Long.parseLong(lastEventId) + 1 : 0;
                if (next < log.firstSequence() || next > end) {
                    // The client's Last-Event-ID is not from this run of the gateway, so the number of missed events is
                    // unknown.
                    text += "event: missed\ndata: {}\n\n";
                    next = log.firstSequence();
                }
            }
            // Send an event id at once. A client that reconnects before it has received an event then sends that id as
            // Last-Event-ID, and resumes at the right place.
            response.write(text + "id: " + (next - 1) + "\n\n");
            flush();
        }

        void flush() {
            if (response.closed()) {
                clients.remove(this);
                return;
            }
            long end = log.end();
            while (next < end && !response.writeQueueFull()) {
                response.write(takeChunk(latest == 0 ? next : Math.max(next, end - latest)));
                heartbeat = clock.deadlineAfter(HEARTBEAT_INTERVAL);
            }
            if (heartbeat.isExpired() && !response.writeQueueFull()) {
                response.write(": idle\n\n");
                heartbeat = clock.deadlineAfter(HEARTBEAT_INTERVAL);
            }
        }

        /**
         * Formats the next few events for a client, starting at the sequence number {@code from}. If earlier events
         * were never sent to this client, the text begins with a {@code missed} message that gives their number.
         */
        private String takeChunk(long from) {
            EventLog.Slice slice = log.read(from, EVENTS_PER_SLICE);
            StringBuilder text = new StringBuilder();
            if (slice.start() > next) {
                text.append("event: missed\ndata: {\"count\":")
                        .append(slice.start() - next)
                        .append("}\n\n");
                next = slice.start();
            }
            for (RfidEvent event : slice.events()) {
                text.append("id: ")
                        .append(next++)
                        .append("\ndata: ")
                        .append(event.toJson())
                        .append("\n\n");
                if (text.length() >= MAX_CHUNK_CHARS) {
                    break;
                }
            }
            return text.toString();
        }
    }
}
