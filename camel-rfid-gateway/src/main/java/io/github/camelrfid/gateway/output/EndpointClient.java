package io.github.camelrfid.gateway.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.Service;

/**
 * Creates the Camel endpoints through which a gateway output reaches its destination, and sends messages to them. A
 * producer starts on its first use, and again after a failure.
 */
final class EndpointClient {
    private final CamelContext context;
    private final ProducerTemplate template;
    private final List<Service> services = new ArrayList<>();

    EndpointClient(CamelContext context) {
        this.context = context;
        this.template = context.createProducerTemplate();
    }

    /**
     * Starts the given component, and creates an endpoint of it. The URI must not contain text from the user's
     * configuration file, because Camel would interpret placeholders and bean references in that text. Pass such text
     * to the endpoint's setters instead.
     */
    <E extends Endpoint> E create(Component component, String uri, Class<E> type) throws Exception {
        component.setCamelContext(context);
        component.start();
        services.add(component);
        E endpoint = type.cast(component.createEndpoint(uri));
        services.add(0, endpoint);
        return endpoint;
    }

    /** Sends a message, and returns the reply or throws the endpoint's exception. */
    Message send(Endpoint endpoint, Object body, Map<String, ?> headers) throws Exception {
        endpoint.start();
        Exchange exchange = template.send(endpoint, request -> {
            request.getMessage().setBody(body);
            request.getMessage().getHeaders().putAll(headers);
        });
        if (exchange.getException() != null) {
            throw exchange.getException();
        }
        return exchange.getMessage();
    }

    CamelContext context() {
        return context;
    }

    void close() {
        template.stop();
        services.forEach(Service::stop);
    }
}
