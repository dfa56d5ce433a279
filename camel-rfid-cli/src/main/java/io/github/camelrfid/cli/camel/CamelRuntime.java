package io.github.camelrfid.cli.camel;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.camel.SharedResources;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** A running Camel context for the rfid: endpoints of one command. */
public final class CamelRuntime implements AutoCloseable {
    /** How long a stop waits for the route to take what has been read. */
    public static final int SHUTDOWN_SECONDS = 3;

    private final CamelContext context = new DefaultCamelContext();

    public CamelRuntime() {
        context.getShutdownStrategy().setTimeout(SHUTDOWN_SECONDS);
        context.getGlobalOptions().put(SharedResources.FAIL_WHEN_REFUSED, "true");
        context.start();
    }

    /** No message repeats the URI, which may hold a password. */
    public RfidEndpoint resolve(String uri) {
        String text = uri.strip();
        if (!text.startsWith("rfid:") || text.matches("rfid:/*(\\?.*)?")) {
            throw CliException.usageError(
                    "A URI is rfid:PROTOCOL:TRANSPORT[:ADDRESS], such as rfid:mm:tcp:192.168.1.20. The protocols are "
                            + Stream.of(RfidProtocol.values())
                                    .map(RfidProtocol::name)
                                    .collect(Collectors.joining(", "))
                            + ". 'rfid probe ADDRESS' finds a reader's URI");
        }
        try {
            return context.getEndpoint(text, RfidEndpoint.class);
        } catch (RuntimeException e) {
            throw CliException.usageError(CliException.explain(e), e);
        }
    }

    /** Starts a route from the endpoint. An exchange that the processor rolls back does not count as delivered. */
    public void startRoute(RfidEndpoint endpoint, Processor processor) {
        try {
            RouteBuilder.addRoutes(
                    context,
                    routes -> routes.from(endpoint)
                            .errorHandler(routes.noErrorHandler())
                            .process(processor));
        } catch (Exception e) {
            throw CliException.startError("", e);
        }
    }

    @Override
    public void close() {
        context.stop();
    }
}
