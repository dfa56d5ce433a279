package io.github.camelrfid.testing;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedDevice;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.StatefulService;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheckAware;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.ExceptionHandler;
import org.assertj.core.api.ThrowingConsumer;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A running Camel context for one test, with its log and all that must be closed after it. Use {@code @RegisterExtension}. */
public final class CamelRfidExtension implements BeforeEachCallback, AfterEachCallback {
    public static final String SGTIN = "3034257BF7194E4000001A85";
    public static final String OTHER_EPC = "E2002003031901440940B5B2ACDC2011";
    public static final String ISO15693_UID = "E004015012345678";
    public static final String CARD_UID = "E3580128";

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private final List<Throwable> reportedFailures = new CopyOnWriteArrayList<>();
    private CamelContext context;
    private LogCapture logs;
    private int routeCount;

    /** Waits generously, and looks often. */
    public static ConditionFactory await() {
        return Awaitility.await()
                .atMost(Duration.ofSeconds(60))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10));
    }

    public static void awaitUntil(Callable<Boolean> condition) {
        await().until(condition);
    }

    /** The EPC of the nth of many tags. */
    public static String epc(int n) {
        return "%024X".formatted(n);
    }

    public static List<String> epcs(int from, int to) {
        return IntStream.range(from, to).mapToObj(CamelRfidExtension::epc).toList();
    }

    public static Gen2Tag[] tags(int from, int to) {
        return epcs(from, to).stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new);
    }

    /** Keeps a route's IOExceptions from the log, as some tests make thousands. They still fail their exchanges. */
    public static RouteDefinition withoutIoErrorLogs(RouteDefinition route) {
        route.onException(IOException.class).logExhausted(false).end();
        return route;
    }

    /** A loopback port that was free a moment ago. */
    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void beforeEach(ExtensionContext test) {
        logs = closeAfterTest(new LogCapture());
        context = new DefaultCamelContext();
        context.getShutdownStrategy().setTimeout(20);
        context.getRegistry().bind("reported", new RecordingExceptionHandler());
        context.start();
    }

    @Override
    public void afterEach(ExtensionContext test) throws Exception {
        context.stop();
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
        Simulator.reset();
    }

    public CamelContext context() {
        return context;
    }

    public LogCapture logs() {
        return logs;
    }

    /** What went to the handler that a URI names with {@code exceptionHandler=#reported}. */
    public List<Throwable> reportedFailures() {
        return reportedFailures;
    }

    /** Closes it after the test, once the context has stopped. */
    public <T extends AutoCloseable> T closeAfterTest(T resource) {
        resources.push(resource);
        return resource;
    }

    /** Serves the device on a socket, and gives its URI. */
    public String serveTcp(SimulatedDevice device) {
        return closeAfterTest(device.serveTcp()).uri();
    }

    /** Serves the device on a pseudo-terminal, and gives its URI. */
    public String serveSerial(SimulatedDevice device) {
        return closeAfterTest(device.openPty()).uri();
    }

    /** Starts a route from this URI into a new inbox. */
    public EventCollector consume(String uri) {
        return consume(uri, route -> {});
    }

    /** The same, with steps before the inbox. */
    public EventCollector consume(String uri, Consumer<RouteDefinition> steps) {
        EventCollector collector = new EventCollector("route-" + ++routeCount);
        try {
            RouteBuilder.addRoutes(context, builder -> {
                RouteDefinition route = builder.from(uri).routeId(collector.routeId());
                steps.accept(route);
                route.process(collector);
            });
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
        return collector;
    }

    /** A figure of the route's readiness check, such as {@code queueDepth}. */
    public long healthDetail(EventCollector route, String name) {
        HealthCheckAware consumer =
                (HealthCheckAware) context.getRoute(route.routeId()).getConsumer();
        return (long) consumer.getHealthCheck().call().getDetails().get("rfid." + name);
    }

    /** Begins to stop the route, and returns once its consumer takes no more. */
    public CompletableFuture<Void> stopGracefully(EventCollector route) {
        return beginDraining(route, context.getRouteController()::stopRoute);
    }

    /** Begins to suspend the route, and returns once its consumer takes no more. */
    public CompletableFuture<Void> suspend(EventCollector route) {
        return beginDraining(route, context.getRouteController()::suspendRoute);
    }

    private CompletableFuture<Void> beginDraining(EventCollector route, ThrowingConsumer<String> action) {
        StatefulService consumer =
                (StatefulService) context.getRoute(route.routeId()).getConsumer();
        CompletableFuture<Void> done =
                CompletableFuture.runAsync(() -> action.accept(route.routeId()), task -> new Thread(task).start());
        awaitUntil(() -> consumer.isSuspended() || consumer.isStopped());
        return done;
    }

    private final class RecordingExceptionHandler implements ExceptionHandler {
        @Override
        public void handleException(Throwable failure) {
            reportedFailures.add(failure);
        }

        @Override
        public void handleException(String message, Throwable failure) {
            reportedFailures.add(failure);
        }

        @Override
        public void handleException(String message, Exchange exchange, Throwable failure) {
            reportedFailures.add(failure);
        }
    }
}
