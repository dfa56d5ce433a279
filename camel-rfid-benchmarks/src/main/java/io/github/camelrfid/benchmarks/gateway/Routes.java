package io.github.camelrfid.benchmarks.gateway;

import io.github.camelrfid.benchmarks.baseline.MemoryEndpoint;
import io.github.camelrfid.benchmarks.baseline.MmDecoder;
import io.github.camelrfid.benchmarks.baseline.ReadToJson;
import io.github.camelrfid.event.TagRound;
import java.io.IOException;
import java.net.URI;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;

/** Camel with its defaults, and routes that end by counting. */
final class Routes extends RouteBuilder implements Workload {
    private final CamelContext context = new DefaultCamelContext();
    private final MemoryEndpoint memory = new MemoryEndpoint();
    private final Side side;
    private final Tally tally;
    private final Stopwatch stopwatch;

    Routes(Side side, Tally tally, Stopwatch stopwatch) {
        this.side = side;
        this.tally = tally;
        this.stopwatch = stopwatch;
    }

    @Override
    public void configure() {
        context.getRegistry().bind("mm", MmDecoder.factory());
        if (side.kind() == Side.Kind.MEMORY) {
            memory.setCamelContext(context);
            RouteDefinition route = from(memory);
            (side.to() == null ? route : route.to(side.to())).process(this::count);
        }
        for (String uri : side.from()) {
            RouteDefinition route = from(uri);
            if (side.to() != null) {
                if (uri.startsWith("netty:")) {
                    route.process(new ReadToJson(
                            URI.create(uri.substring("netty:".length())).getAuthority()));
                }
                route.to(side.to());
            }
            route.process(side.kind() == Side.Kind.TIMED_ROUTES ? this::timeAndCount : this::count);
        }
    }

    private void count(Exchange exchange) {
        tally.add(
                exchange.getIn().getBody() instanceof TagRound round
                        ? round.tags().size()
                        : 1);
    }

    private void timeAndCount(Exchange exchange) {
        stopwatch.process(exchange);
        count(exchange);
    }

    @Override
    public void start() throws Exception {
        if (context.isStarted()) {
            context.getRouteController().startAllRoutes();
        } else {
            context.addRoutes(this);
            context.start();
        }
    }

    @Override
    public void stop() throws Exception {
        context.getRouteController().stopAllRoutes();
    }

    @Override
    public void feed(long reads) throws IOException {
        if (side.to() == null) {
            memory.feed(reads);
        } else {
            memory.feedJson(reads);
        }
    }
}
