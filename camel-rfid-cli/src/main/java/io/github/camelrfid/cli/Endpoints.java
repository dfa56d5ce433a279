package io.github.camelrfid.cli;

import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.camel.LinkPool;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** A running Camel context for the rfid: endpoints of one command. */
final class Endpoints implements AutoCloseable {
    /** How long a stop waits for the route to take what has been read. */
    static final int SHUTDOWN_SECONDS = 3;

    private final CamelContext context = new DefaultCamelContext();

    Endpoints() {
        context.getShutdownStrategy().setTimeout(SHUTDOWN_SECONDS);
        context.getGlobalOptions().put(LinkPool.FAIL_WHEN_REFUSED, "true");
        context.start();
    }

    /** No message repeats the URI, which may hold a password. */
    RfidEndpoint resolve(String uri) {
        String text = uri.strip();
        if (!text.startsWith("rfid:") || text.matches("rfid:/*(\\?.*)?")) {
            throw Failure.wrongCall(
                    "A URI is rfid:PROTOCOL:TRANSPORT[:ADDRESS], such as rfid:mm:tcp:192.168.1.20. The protocols are "
                            + Stream.of(RfidProtocol.values())
                                    .map(RfidProtocol::name)
                                    .collect(Collectors.joining(", "))
                            + ". 'rfid probe ADDRESS' finds a reader's URI");
        }
        try {
            return context.getEndpoint(text, RfidEndpoint.class);
        } catch (RuntimeException e) {
            throw Failure.wrongCall(Failure.explain(e), e);
        }
    }

    /** Starts a route from the endpoint. An exchange that the processor rolls back does not count as delivered. */
    void consume(RfidEndpoint endpoint, Processor processor) {
        try {
            RouteBuilder.addRoutes(
                    context,
                    routes -> routes.from(endpoint)
                            .errorHandler(routes.noErrorHandler())
                            .process(processor));
        } catch (Exception e) {
            throw Failure.ofStart("", e);
        }
    }

    @Override
    public void close() {
        context.stop();
    }
}
