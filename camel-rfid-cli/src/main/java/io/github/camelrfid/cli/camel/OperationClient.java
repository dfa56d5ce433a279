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

/** A started producer. It keeps its link open from one request to the next. */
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

    /** One that can change nothing, whatever it is asked. */
    public static OperationClient readOnly(RfidEndpoint endpoint) {
        RfidConfiguration options = endpoint.getConfiguration();
        if (options.getConfig() != null) {
            throw CliException.usageError("The option config would change the reader. Leave it out");
        }
        options.setAllowedOperations("*");
        options.setMaxHarm(Harm.NONE.toString());
        return new OperationClient(endpoint);
    }

    public Map<String, Object> execute(String operation, Map<String, Object> arguments) {
        return send(arguments, Map.of(RfidConstants.OPERATION, operation));
    }

    /** Throws what the operation does: an {@link RfidException}. */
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
