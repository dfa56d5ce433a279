package io.github.camelrfid.cli.camel;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationResult;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;
import org.apache.camel.RuntimeCamelException;

/** Runs operations through a started producer, which keeps its link open between requests. */
public final class OperationClient implements AutoCloseable {
    private final Producer producer;

    public OperationClient(RfidEndpoint endpoint) {
        try {
            producer = endpoint.createProducer();
            producer.start();
        } catch (Exception e) {
            throw CliException.startError("", e);
        }
    }

    /** Returns a client that refuses every operation that could change a reader or a tag. */
    public static OperationClient readOnly(RfidEndpoint endpoint) {
        RfidConfiguration options = endpoint.getConfiguration();
        if (options.getConfig() != null) {
            throw CliException.usageError("The option config would change the reader. Remove it from the URI");
        }
        options.setAllowedOperations("*");
        options.setMaxHarm(Harm.NONE.toString());
        return new OperationClient(endpoint);
    }

    public Map<String, Object> execute(String operation, Map<String, Object> arguments) {
        return send(arguments, Map.of(RfidConstants.OPERATION, operation));
    }

    /**
     * Sends a request and returns its result.
     *
     * @throws RfidException if the operation fails
     */
    public OperationResult send(Object body, Map<String, Object> headers) {
        Exchange exchange = producer.getEndpoint().createExchange();
        exchange.getMessage().setBody(body);
        exchange.getMessage().getHeaders().putAll(headers);
        try {
            producer.process(exchange);
            return exchange.getMessage().getMandatoryBody(OperationResult.class);
        } catch (RfidException e) {
            throw e;
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
    }

    @Override
    public void close() {
        producer.stop();
    }
}
