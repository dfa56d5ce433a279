package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.camel.CamelRuntime;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.camel.CamelContext;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.Route;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.kamelet.KameletComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.DefaultProducer;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.apache.camel.support.RoutePolicySupport;

/**
 * Runs the example routes from the documentation. Each {@code rfid:} endpoint is first created as written, to validate
 * its URI. It is then replaced by an endpoint on a simulated reader. Endpoints for brokers and files are replaced by
 * stubs.
 */
final class DocRouteRunner implements AutoCloseable {
    private final CamelContext camel = new DefaultCamelContext();
    private final Set<Route> completedRoutes = ConcurrentHashMap.newKeySet();
    private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    private boolean replacingEndpoint;

    DocRouteRunner(DocExampleFixture fixture) {
        camel.getShutdownStrategy().setTimeout(CamelRuntime.SHUTDOWN_SECONDS);
        camel.getPropertiesComponent().addInitialProperty("host", "dock-1");
        camel.getComponent("kamelet", KameletComponent.class).setLocation("file:../catalog/kamelets/");
        List.of("kafka", "jms", "file", "direct", "sql", "https")
                .forEach(scheme -> camel.addComponent(scheme, new StubComponent()));
        camel.getCamelContextExtension().registerEndpointCallback((uri, endpoint) -> {
            if (replacingEndpoint || !(uri.startsWith("rfid:") || uri.startsWith("rfid-spool:"))) {
                return endpoint;
            }
            replacingEndpoint = true;
            try {
                return camel.getEndpoint(fixture.uri(uri));
            } finally {
                replacingEndpoint = false;
            }
        });
        camel.addRoutePolicyFactory((context, id, definition) -> new RoutePolicySupport() {
            @Override
            public void onExchangeDone(Route route, Exchange exchange) {
                Throwable failure =
                        exchange.getProperty(Exchange.EXCEPTION_CAUGHT, exchange.getException(), Throwable.class);
                if (failure != null) {
                    failures.add(failure);
                }
                completedRoutes.add(route);
            }
        });
    }

    /** Adds a Java example. If the example defines no route, such as an error handler alone, a dummy route is added. */
    void add(RouteBuilder block) throws Exception {
        block.setCamelContext(camel);
        block.prepareModel(camel);
        if (block.getRouteCollection().getRoutes().isEmpty()) {
            block.from("direct:" + block.getClass().getSimpleName()).to("rfid:mm:sim?operation=info");
        }
        camel.addRoutes(block);
    }

    void addYaml(String routes) throws Exception {
        PluginHelper.getRoutesLoader(camel).loadRoutes(ResourceHelper.fromString("routes.yaml", routes));
    }

    /** Adds a route that sends to the URI if the URI names an operation, and otherwise a route that consumes from the URI. */
    void addUri(String uri) throws Exception {
        RouteBuilder.addRoutes(camel, routes -> {
            if (uri.matches("(?i).*[?&](allowed)?operations?=.*")) {
                routes.from("direct:request")
                        .setHeader(
                                "CamelRfidOperation",
                                routes.constant(uri.replaceFirst(".*[oO]perations?=(\\w+).*", "$1")))
                        .setBody(routes.constant(Map.of("tagId", CliRun.SGTIN, "bank", "tid", "count", 6)))
                        .to(uri);
            } else {
                routes.from(uri).to("direct:events");
            }
        });
    }

    /**
     * Runs until each route has completed an exchange, and fails if any exchange fails. A {@code listen} route is only
     * started, because no reader connects to it.
     */
    void run() throws Exception {
        camel.start();
        for (Route route : camel.getRoutes()) {
            if (route.getEndpoint().getComponent() instanceof StubComponent) {
                Exchange exchange = route.getEndpoint().createExchange();
                boolean broker = !route.getEndpoint().getEndpointUri().startsWith("direct:");
                exchange.getMessage().setBody(broker ? JavaSnippet.EVENT : null);
                route.getConsumer().getProcessor().process(exchange);
            }
        }
        List<Route> awaited = camel.getRoutes().stream()
                .filter(route -> !route.getEndpoint().getEndpointUri().contains(":listen:"))
                .toList();
        CliRun.awaitUntil(() -> completedRoutes.containsAll(awaited) || !failures.isEmpty());
        assertThat(failures).isEmpty();
    }

    @Override
    public void close() {
        camel.stop();
    }

    private static final class StubComponent extends DefaultComponent {
        StubComponent() {
            setAutowiredEnabled(false);
        }

        @Override
        protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
            parameters.clear();
            return new DefaultEndpoint(uri, this) {
                @Override
                public Producer createProducer() {
                    return new DefaultProducer(this) {
                        @Override
                        public void process(Exchange exchange) throws Exception {
                            // Fail if the body cannot be converted to bytes, as the real endpoint would. The exception
                            // is a list for a Kafka or SQL endpoint, which sends each item separately.
                            if (!(exchange.getMessage().getBody() instanceof List<?>
                                    && uri.matches("(kafka|sql):.*"))) {
                                exchange.getMessage().getMandatoryBody(byte[].class);
                            }
                        }
                    };
                }

                @Override
                public Consumer createConsumer(Processor processor) {
                    return new DefaultConsumer(this, processor);
                }
            };
        }
    }
}
