package io.github.camelrfid.testing;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.operation.OperationResult;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RuntimeCamelException;

/** Sends operations to one producer endpoint, and rethrows the producer's exception. */
public final class OperationClient {
    private final ProducerTemplate template;
    private final String uri;

    /** Creates a client that uses the URI as given. */
    public OperationClient(CamelRfidExtension fixture, String uri) {
        this.template = fixture.context().createProducerTemplate();
        this.uri = uri;
        try {
            fixture.context().addService(template);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    /** Creates a client whose URI has {@code allowedOperations=*} added. */
    public static OperationClient allowingAll(CamelRfidExtension fixture, String uri) {
        return new OperationClient(fixture, uri + (uri.contains("?") ? "&" : "?") + "allowedOperations=*");
    }

    public Map<String, Object> call(String operation) {
        return call(operation, "{}");
    }

    /**
     * Runs the operation with JSON arguments. {@code arguments} is a format string into which {@code values} are
     * inserted. Write it with single quotes, which are replaced with double quotes.
     */
    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
    public Map<String, Object> call(String operation, String arguments, Object... values) {
        return send(operation, arguments.formatted(values).replace('\'', '"'));
    }

    /** Sends the body and returns the result. Unless {@code operation} is null, it is sent in the operation header. */
    public Map<String, Object> send(String operation, Object body) {
        return exchange(body, operation == null ? Map.of() : Map.of(RfidConstants.OPERATION, operation))
                .getBody(OperationResult.class);
    }

    /** Sends the body and the headers, and returns the resulting message. */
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
