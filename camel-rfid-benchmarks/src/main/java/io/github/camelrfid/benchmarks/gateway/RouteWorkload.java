package io.github.camelrfid.benchmarks.gateway;

import io.github.camelrfid.benchmarks.baseline.MemoryEndpoint;
import io.github.camelrfid.benchmarks.baseline.MmNettyDecoder;
import io.github.camelrfid.benchmarks.baseline.ReadToJsonProcessor;
import io.github.camelrfid.event.TagRound;
import java.io.IOException;
import java.net.URI;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;

/** Runs Camel routes with default settings. The last step of each route counts the reads. */
final class RouteWorkload extends RouteBuilder implements Workload {
    private final CamelContext context = new DefaultCamelContext();
    private final MemoryEndpoint memory = new MemoryEndpoint();
    private final WorkloadSpec spec;
    private final ReadCounter counter;
    private final LatencyRecorder latencyRecorder;

    RouteWorkload(WorkloadSpec spec, ReadCounter counter, LatencyRecorder latencyRecorder) {
        this.spec = spec;
        this.counter = counter;
        this.latencyRecorder = latencyRecorder;
    }

    @Override
    public void configure() {
        context.getRegistry().bind("mm", MmNettyDecoder.factory());
        if (spec.kind() == WorkloadSpec.Kind.MEMORY) {
            memory.setCamelContext(context);
            RouteDefinition route = from(memory);
            (spec.to() == null ? route : route.to(spec.to())).process(this::count);
        }
        for (String uri : spec.from()) {
            RouteDefinition route = from(uri);
            if (spec.to() != null) {
                if (uri.startsWith("netty:")) {
                    route.process(new ReadToJsonProcessor(
                            URI.create(uri.substring("netty:".length())).getAuthority()));
                }
                route.to(spec.to());
            }
            route.process(spec.kind() == WorkloadSpec.Kind.TIMED_ROUTES ? this::timeAndCount : this::count);
        }
    }

    private void count(Exchange exchange) {
        counter.add(
                exchange.getIn().getBody() instanceof TagRound round
                        ? round.tags().size()
                        : 1);
    }

    private void timeAndCount(Exchange exchange) {
        latencyRecorder.process(exchange);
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
        if (spec.to() == null) {
            memory.feed(reads);
        } else {
            memory.feedJson(reads);
        }
    }
}
