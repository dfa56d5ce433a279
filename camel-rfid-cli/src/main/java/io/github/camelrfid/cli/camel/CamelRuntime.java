package io.github.camelrfid.cli.camel;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.camel.SharedEndpointResources;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;

/** Owns the Camel context in which one command uses its {@code rfid:} endpoints. */
public final class CamelRuntime implements AutoCloseable {
    /** How long shutdown waits for a route to process the events that have already been read. */
    public static final int SHUTDOWN_SECONDS = 3;

    private final CamelContext context = new RfidOnlyCamelContext();

    public CamelRuntime() {
        context.getShutdownStrategy().setTimeout(SHUTDOWN_SECONDS);
        context.getGlobalOptions().put(SharedEndpointResources.FAIL_WHEN_REFUSED, "true");
        context.getGlobalOptions().put(SharedEndpointResources.WITHOUT_METRICS, "true");
        context.start();
    }

    /** Creates the endpoint for a URI. Error messages never quote the URI, because it may contain a password. */
    public RfidEndpoint resolve(String uri) {
        String text = uri.strip();
        if (!text.startsWith("rfid:") || text.matches("rfid:/*(\\?.*)?")) {
            throw CliException.usageError(
                    "Expected a URI of the form rfid:PROTOCOL:TRANSPORT[:ADDRESS], such as rfid:mm:tcp:192.168.1.20. The protocols are "
                            + Stream.of(RfidProtocol.values())
                                    .map(RfidProtocol::name)
                                    .collect(Collectors.joining(", "))
                            + ". 'rfid probe ADDRESS' finds a reader's URI");
        }
        try {
            return context.getEndpoint(text, RfidEndpoint.class);
        } catch (RuntimeException e) {
            throw CliException.usageError(ErrorMessages.explain(e), e);
        }
    }

    /** Replaces placeholders such as {@code {{env:NAME}}} in the value of a command's option. */
    public String resolvePlaceholders(String value) {
        try {
            return context.resolvePropertyPlaceholders(value);
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(ErrorMessages.explain(e), e);
        }
    }

    /**
     * Starts a route from the endpoint to the processor. If the processor rolls an exchange back, the component treats
     * its event as undelivered.
     */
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
