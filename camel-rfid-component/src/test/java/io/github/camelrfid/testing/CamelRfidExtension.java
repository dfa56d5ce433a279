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

/**
 * A JUnit extension that gives each test a running Camel context, captures its log, and closes the test's resources
 * afterwards. Register it with {@code @RegisterExtension}.
 */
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

    /** Returns an Awaitility condition factory that polls every 10 ms for up to 60 s. */
    public static ConditionFactory await() {
        return Awaitility.await()
                .atMost(Duration.ofSeconds(60))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10));
    }

    public static void awaitUntil(Callable<Boolean> condition) {
        await().until(condition);
    }

    /** Returns the 96-bit EPC whose numeric value is {@code n}. */
    public static String epc(int n) {
        return "%024X".formatted(n);
    }

    public static List<String> epcs(int from, int to) {
        return IntStream.range(from, to).mapToObj(CamelRfidExtension::epc).toList();
    }

    public static Gen2Tag[] tags(int from, int to) {
        return epcs(from, to).stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new);
    }

    /** Stops the route from logging IOExceptions, because some tests cause thousands. The exchanges still fail. */
    public static RouteDefinition withoutIoErrorLogs(RouteDefinition route) {
        route.onException(IOException.class).logExhausted(false).end();
        return route;
    }

    /** Returns a loopback port that is free at the time of the call. */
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

    /** Returns the failures of the consumers whose URI has {@code exceptionHandler=#reported}. */
    public List<Throwable> reportedFailures() {
        return reportedFailures;
    }

    /** Registers a resource that is closed after the test, once the Camel context has stopped. */
    public <T extends AutoCloseable> T closeAfterTest(T resource) {
        resources.push(resource);
        return resource;
    }

    /** Serves the device on a loopback TCP port, and returns its endpoint URI. */
    public String serveTcp(SimulatedDevice device) {
        return closeAfterTest(device.serveTcp()).uri();
    }

    /** Serves the device on a pseudo-terminal, and returns its endpoint URI. */
    public String serveSerial(SimulatedDevice device) {
        return closeAfterTest(device.openPty()).uri();
    }

    /** Starts a route that consumes from the URI, and returns the collector of its events. */
    public EventCollector consume(String uri) {
        return consume(uri, route -> {});
    }

    /** Starts a route that consumes from the URI and runs the steps before it collects each event. */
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

    /** Returns a numeric detail of the route's health check, such as {@code queueDepth}. */
    public long healthDetail(EventCollector route, String name) {
        return healthDetail(route.routeId(), name);
    }

    public long healthDetail(String routeId, String name) {
        HealthCheckAware consumer = (HealthCheckAware) context.getRoute(routeId).getConsumer();
        return (long) consumer.getHealthCheck().call().getDetails().get("rfid." + name);
    }

    /** Stops the route in the background, and returns once its consumer accepts no more reads. */
    public CompletableFuture<Void> stopGracefully(EventCollector route) {
        return beginDraining(route, context.getRouteController()::stopRoute);
    }

    /** Suspends the route in the background, and returns once its consumer accepts no more reads. */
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
