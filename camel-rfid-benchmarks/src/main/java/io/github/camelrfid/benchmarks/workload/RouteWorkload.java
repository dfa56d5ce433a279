package io.github.camelrfid.benchmarks.workload;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.benchmarks.baseline.BaselineRead;
import io.github.camelrfid.benchmarks.baseline.MemoryEndpoint;
import io.github.camelrfid.benchmarks.baseline.MmNettyDecoder;
import io.github.camelrfid.benchmarks.baseline.ReadToJsonProcessor;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.processor.aggregate.GroupedMessageAggregationStrategy;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Runs Camel routes with default settings. The last step of each route counts the reads. */
final class RouteWorkload extends RouteBuilder implements Workload {
    private static final String NETTY = "netty:";
    private static final String INSERT =
            "sql:INSERT INTO events VALUES (:#eventId, :#type, :#time, :#reader, :#tagId, :#gtin, :#serial, :#json)"
                    + "?batch=true&dataSource=#database";
    private static final long SLOW_SINK_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final int BACKLOGS = 3;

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
        if (spec.output() == WorkloadSpec.Output.SHARED_BACKLOG) {
            from("rfid-spool:" + spec.to() + "?batchSize=" + WorkloadSpec.BATCH_SIZE)
                    .process(this::count);
        }
        for (String uri : spec.from()) {
            RouteDefinition route = from(uri);
            if (spec.output() == WorkloadSpec.Output.BACKLOGS) {
                addBacklogs(route);
            } else if (spec.output() == WorkloadSpec.Output.SHARED_BACKLOG) {
                addSharedBacklog(route, uri);
            } else {
                addOutput(route, uri)
                        .process(spec.kind() == WorkloadSpec.Kind.TIMED_ROUTES ? this::timeAndCount : this::count);
            }
        }
    }

    /**
     * Adds the steps that convert and send the reads, as {@link WorkloadSpec#output} specifies. Returns the end of the
     * route, so that the caller can append the step that counts the reads.
     */
    private ProcessorDefinition<?> addOutput(RouteDefinition route, String from) {
        boolean netty = from.startsWith(NETTY);
        if (netty && spec.to() != null) {
            route.process(new ReadToJsonProcessor(
                    URI.create(from.substring(NETTY.length())).getAuthority(),
                    spec.output() != WorkloadSpec.Output.JSON));
        }
        return switch (spec.output()) {
            case NONE, BACKLOGS, SHARED_BACKLOG -> route;
            case JSON -> route.to(spec.to());
            case KEYED_RECORDS -> (netty ? route : route.transformDataType("rfid:kafka")).to(spec.to());
            case AGGREGATED_RECORDS ->
                route.aggregate(constant(true), new GroupedMessageAggregationStrategy())
                        .completionSize(WorkloadSpec.BATCH_SIZE)
                        .completionInterval(100)
                        .to(spec.to());
            case ROWS -> {
                context.getRegistry().bind("database", new SingleConnectionDataSource(requireNonNull(spec.to()), true));
                yield route.transformDataType("rfid:rows").to(INSERT);
            }
            case SLOW_SINK -> route.process(exchange -> Timing.waitUntil(System.nanoTime() + SLOW_SINK_NANOS));
        };
    }

    private void addBacklogs(RouteDefinition route) {
        long[] delivered = new long[BACKLOGS];
        for (int i = 0; i < delivered.length; i++) {
            int backlog = i;
            String uri = "rfid-spool:" + spec.to() + "/" + backlog;
            route.to(uri);
            from(uri + "?batchSize=" + WorkloadSpec.BATCH_SIZE).process(exchange -> {
                synchronized (delivered) {
                    delivered[backlog] += readCount(exchange);
                    counter.add(Arrays.stream(delivered).min().orElseThrow() - counter.count());
                }
            });
        }
    }

    private void addSharedBacklog(RouteDefinition route, String from) {
        int reader = spec.from().indexOf(from);
        route.process(exchange -> latencyRecorder.count(reader));
        if (from.contains("batchSize")) {
            route.to("rfid-spool:" + spec.to());
        } else {
            route.convertBodyTo(String.class).process(this::count);
        }
    }

    private void count(Exchange exchange) {
        counter.add(readCount(exchange));
    }

    private static int readCount(Exchange exchange) {
        Object body = exchange.getIn().getBody();
        if (body instanceof TagRound round) {
            return round.tags().size();
        }
        // The first two tests are only for speed. For a single read, they avoid the test for List, which is slow when
        // it fails because List is an interface.
        return body instanceof TagEvent || body instanceof BaselineRead || !(body instanceof List<?> batch)
                ? 1
                : batch.size();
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
