package io.github.camelrfid.testing;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.operation.OperationResult;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RuntimeCamelException;

/** Sends requests to one endpoint, as a route would, and throws what the producer threw. */
public final class OperationClient {
    private final ProducerTemplate template;
    private final String uri;

    /** The URI is taken as it is. */
    public OperationClient(CamelRfidExtension fixture, String uri) {
        this.template = fixture.context().createProducerTemplate();
        this.uri = uri;
        try {
            fixture.context().addService(template);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    /** For an endpoint that allows every operation. */
    public static OperationClient allowingAll(CamelRfidExtension fixture, String uri) {
        return new OperationClient(fixture, uri + (uri.contains("?") ? "&" : "?") + "allowedOperations=*");
    }

    public Map<String, Object> call(String operation) {
        return call(operation, "{}");
    }

    /** The arguments are JSON with single quotes, formatted with the values. */
    @SuppressWarnings("AnnotateFormatMethod") // That annotation is no dependency.
    public Map<String, Object> call(String operation, String arguments, Object... values) {
        return send(operation, arguments.formatted(values).replace('\'', '"'));
    }

    /** The operation goes in the header, unless it is null. */
    public Map<String, Object> send(String operation, Object body) {
        return exchange(body, operation == null ? Map.of() : Map.of(RfidConstants.OPERATION, operation))
                .getBody(OperationResult.class);
    }

    /** The message after the operation. */
    public Message exchange(Object body, Map<String, Object> headers) {
        Exchange exchange = template.send(uri, sent -> {
            sent.getMessage().setBody(body);
            sent.getMessage().getHeaders().putAll(headers);
        });
        if (exchange.getException() != null) {
            throw RuntimeCamelException.wrapRuntimeException(exchange.getException());
        }
        return exchange.getMessage();
    }
}
