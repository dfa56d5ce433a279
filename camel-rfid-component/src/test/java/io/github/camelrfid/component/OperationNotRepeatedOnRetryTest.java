package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static io.github.camelrfid.testing.CamelRfidExtension.tags;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apache.camel.builder.Builder.body;
import static org.apache.camel.builder.Builder.constant;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests routes that send a changing operation, such as a relay pulse, to a reader. When the spool or {@code
 * source=database} delivers an event again, the operation must not reach the reader a second time.
 */
@Tag("slow")
class OperationNotRepeatedOnRetryTest {
    private static final int READ_DATABASE = 0x06;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    @TempDir
    Path scratch;

    private final SohReader dock = new SohReader().readContinuously(true);
    private final SohReader desk = new SohReader();
    private final RrhfReader door = new RrhfReader();
    private final List<Object> completed = new CopyOnWriteArrayList<>();
    private final AtomicInteger attempts = new AtomicInteger();
    private String dockUri;
    private String deskUri;
    private String doorUri;

    @BeforeEach
    void serve() {
        dockUri = fixture.serveTcp(dock);
        deskUri = fixture.serveTcp(desk);
        doorUri = fixture.serveTcp(door);
    }

    private String source(boolean spooled) {
        return dockUri + "?source=database&delay=20&timeout=1s" + (spooled ? "&spoolDirectory=" + folder : "");
    }

    private String pulse(int pin) {
        return doorUri + "?operation=pulseOutput&timeout=1s&arg.durationMillis=100&arg.pin=" + pin;
    }

    private String write() {
        return deskUri + "?operation=write&arg.bank=user&timeout=1s";
    }

    private void route(String from, Consumer<RouteDefinition> steps) throws Exception {
        RouteBuilder.addRoutes(fixture.context(), builder -> {
            builder.errorHandler(builder.defaultErrorHandler().logExhausted(false));
            RouteDefinition route = builder.from(from).routeId("route");
            steps.accept(route);
            route.process(exchange -> completed.add(exchange.getMessage().getBody()));
        });
    }

    private Processor failing(int times) {
        return exchange -> {
            if (attempts.incrementAndGet() <= times) {
                throw new IOException("The sink is down");
            }
        };
    }

    private OperationResult result() {
        awaitUntil(() -> !completed.isEmpty());
        return (OperationResult) completed.get(0);
    }

    /** Injects the fault into the next relay pulse command that the simulated reader {@code door} receives. */
    private void onFirstPulse(Fault fault) {
        fixture.context().createProducerTemplate().sendBody(pulse(2), null);
        door.inject(fault.on(door.changes().get(0).code()));
    }

    private void onFirstRemoval(Runnable action) {
        AtomicBoolean first = new AtomicBoolean(true);
        dock.onRequest(request -> {
            if (request.code() == READ_DATABASE && request.data().endsWith("01") && first.getAndSet(false)) {
                action.run();
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLaterStepFailsAndEachIntendedPulseIsSentOnce(boolean spooled) throws Exception {
        dock.store(tags(0, 1));
        route(
                source(spooled),
                route -> route.to(pulse(1)).to(pulse(1)).process(failing(2)).to(pulse(1)));

        assertThat(result()).doesNotContainKey("error");
        assertThat(attempts).hasValue(3);
        assertThat(door.relayPulses(1)).isEqualTo(3);
        assertThat(fixture.logs().containing("has no spool")).hasSize(spooled ? 0 : 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUnknownOutcomeBecomesAResultAndIsLoggedOnce(boolean spooled) throws Exception {
        onFirstPulse(Fault.drop());
        dock.store(tags(0, 1));
        route(source(spooled), route -> route.to(pulse(1)).process(failing(2)));

        assertThat(result()).containsEntry("error", "outcomeUnknown");
        assertThat(door.relayPulses(1)).isEqualTo(1);
        assertThat(fixture.logs().containing("ERROR Not sending pulseOutput")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anIdenticalLaterReadSendsItsOwnChange(boolean spooled) throws Exception {
        dock.store(Gen2Tag.of(SGTIN), Gen2Tag.of(SGTIN));
        route(source(spooled), route -> route.to(pulse(1)).process(failing(1)));
        awaitUntil(() -> completed.size() == 2 && dock.database().isEmpty());
        dock.store(Gen2Tag.of(SGTIN));

        awaitUntil(() -> completed.size() == 3);
        assertThat(door.relayPulses(1)).isEqualTo(3);
    }

    @Test
    void aRetryThatTakesAnotherBranchSendsThatBranchsChange() throws Exception {
        dock.store(tags(0, 1));
        route(
                source(true),
                route -> route.process(exchange -> exchange.setProperty("to", pulse(1 + attempts.get())))
                        .toD("${exchangeProperty.to}")
                        .process(failing(1)));

        result();
        assertThat(List.of(door.relayPulses(1), door.relayPulses(2))).allMatch(pulses -> pulses == 1);
    }

    @Test
    void aRetryWithANewSerialNumberWritesNothingAndReturnsTheFirstEpc() throws Exception {
        desk.add(Gen2Tag.of(SGTIN));
        dock.store(Gen2Tag.of(SGTIN));
        route(
                source(true),
                route -> route.setBody(exchange -> Map.of("tagId", SGTIN, "epc", epc(attempts.get() + 1)))
                        .to(deskUri + "?operation=writeEpc")
                        .process(failing(1)));

        assertThat(result()).containsEntry("tagId", epc(1)).containsEntry("previousTagId", SGTIN);
    }

    @Test
    void aParallelSplitChangesEachTagOnceAndRetriesOnlyTheTagThatWasAbsent() throws Exception {
        Gen2Tag[] tags = tags(0, 4);
        desk.add(tags[0], tags[1], tags[3]);
        dock.store(tags);
        route(source(true) + "&emit=rounds", route -> {
            route.onException(TagNotFoundException.class).process(exchange -> desk.add(tags[2]));
            route.filter(exchange -> !exchange.getMessage()
                            .getBody(TagRound.class)
                            .tags()
                            .isEmpty())
                    .setBody(exchange ->
                            exchange.getMessage().getBody(TagRound.class).tags())
                    .split(body())
                    .parallelProcessing()
                    .to(write() + "&arg.data=CAFE")
                    .end()
                    .end();
        });

        awaitUntil(() -> completed.stream().anyMatch(List.class::isInstance));
        assertThat(tags).allMatch(tag -> tag.memory(Gen2Tag.Bank.USER, 0, 1).equals("CAFE"));
        assertThat(desk.changes()).hasSize(4);
    }

    @Test
    void theJournalFollowsAWireTapIntoAnotherComponent() throws Exception {
        fixture.context().addComponent("doors", new RfidComponent());
        AtomicInteger tapped = new AtomicInteger();
        RouteBuilder.addRoutes(
                fixture.context(),
                builder -> builder.from("direct:tap")
                        .to(pulse(1).replaceFirst("rfid:", "doors:"))
                        .process(exchange -> tapped.incrementAndGet()));
        dock.store(tags(0, 1));
        route(source(true), route -> route.threads(2).wireTap("direct:tap").process(failing(2)));

        awaitUntil(() -> tapped.get() == 3);
        assertThat(door.relayPulses(1)).isEqualTo(1);
    }

    @Test
    void aFailedVerificationIsNotWrittenAgainAndItsResultNamesTheTag() throws Exception {
        desk.add(Gen2Tag.of(SGTIN)).inject(Fault.forgetWrite());
        dock.store(Gen2Tag.of(SGTIN));
        route(source(true), route -> route.to(write() + "&arg.data=CAFE"));

        assertThat(result()).containsEntry("error", "verificationFailed").containsEntry("tagId", SGTIN);
        assertThat(desk.changes()).hasSize(1);
    }

    @Test
    void camelsRedeliveryOfAFailedChangeSendsNothingAndStillEndsInTheErrorHandler() throws Exception {
        onFirstPulse(Fault.refuse());
        List<Throwable> caught = new CopyOnWriteArrayList<>();
        dock.store(tags(0, 1));
        route(source(true), route -> {
            route.onException(RfidException.class)
                    .maximumRedeliveries(2)
                    .redeliveryDelay(0)
                    .handled(true)
                    .process(exchange -> caught.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class)));
            route.to(pulse(1));
        });

        awaitUntil(() -> !caught.isEmpty());
        assertThat(caught).singleElement().isInstanceOf(RefusedException.class);
        assertThat(door.relayPulses(1)).isZero();
    }

    @Test
    void camelsRedeliverySendsAnUnsentChangeAndTheNextRetryDoesNotRepeatIt() throws Exception {
        door.powerOff();
        dock.store(tags(0, 1));
        route(source(true), route -> {
            route.onException(ReaderUnavailableException.class)
                    .maximumRedeliveries(20)
                    .redeliveryDelay(0)
                    .onRedelivery(exchange -> door.powerOn());
            route.to(pulse(1) + "&linkTimeout=1s").process(failing(1));
        });

        result();
        assertThat(door.relayPulses(1)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRouteRestartBetweenAttemptsKeepsTheEarlierResult(boolean spooled) throws Exception {
        Gen2Tag tag = Gen2Tag.of(SGTIN);
        desk.add(tag);
        dock.store(tag);
        AtomicBoolean up = new AtomicBoolean();
        route(
                source(spooled),
                route -> route.to(write() + "&arg.data=CAFE").process(exchange -> {
                    attempts.incrementAndGet();
                    if (!up.get()) {
                        throw new IOException("The sink is down");
                    }
                }));
        awaitUntil(() -> attempts.get() > 0);
        fixture.context().getRouteController().stopRoute("route");
        up.set(true);
        fixture.context().getRouteController().startRoute("route");

        assertThat(result()).isEqualTo(Map.of("tagId", SGTIN, "words", 1, "verified", true));
        assertThat(desk.changes()).hasSize(1);
    }

    @Test
    void eventsThatCompletedAfterAFailedEventDoNotRepeatTheirChanges() throws Exception {
        dock.store(tags(0, 5));
        Processor once = failing(1);
        route(
                source(false),
                route -> route.threads(5)
                        .setProperty("event", body())
                        .to(pulse(1))
                        .process(exchange -> {
                            if (exchange.getProperty("event", TagEvent.class)
                                    .tagId()
                                    .toString()
                                    .equals(epc(0))) {
                                awaitUntil(() -> completed.size() >= 4);
                                once.process(exchange);
                            }
                        }));

        awaitUntil(() -> dock.database().isEmpty());
        assertThat(completed).hasSize(9);
        assertThat(door.relayPulses(1)).isEqualTo(5);
    }

    static Stream<Arguments> unconfirmedRemovals() {
        return Stream.of(true, false)
                .flatMap(spooled ->
                        Stream.of(Arguments.of(spooled, Fault.ignore()), Arguments.of(spooled, Fault.late())));
    }

    @ParameterizedTest
    @MethodSource("unconfirmedRemovals")
    void recordsThatAreReadAgainAreDeliveredAgainWithoutTheirChanges(boolean spooled, Fault fault) throws Exception {
        dock.store(tags(0, 3));
        onFirstRemoval(() -> dock.store(tags(3, 4)).inject(fault));
        route(source(spooled), route -> route.to(pulse(1)));

        awaitUntil(() -> completed.size() == 7 && dock.database().isEmpty());
        assertThat(door.relayPulses(1)).isEqualTo(4);

        dock.store(tags(0, 1));
        awaitUntil(() -> completed.size() == 8);
        assertThat(door.relayPulses(1)).isEqualTo(5);
    }

    @Test
    void noPasswordOrWrittenDataReachesTheDisk() throws Exception {
        desk.add(Gen2Tag.of(SGTIN));
        dock.store(Gen2Tag.of(SGTIN));
        route(
                source(true),
                route -> route.to(write() + "&arg.data=CAFEF00D")
                        .setBody(constant(Map.of("tagId", SGTIN, "newAccessPassword", "1A2B3C4D")))
                        .to(deskUri + "?operation=setPassword&revealSecrets=true")
                        .process(failing(Integer.MAX_VALUE)));
        awaitUntil(() -> attempts.get() > 0);
        fixture.context().stop();

        String disk = Files.readString(folder.resolve("spool.db"), ISO_8859_1);
        assertThat(disk).contains("setPassword");
        for (String secret : List.of("CAFEF00D", "1A2B3C4D")) {
            assertThat(disk)
                    .doesNotContainIgnoringCase(secret)
                    .doesNotContain(new String(HexFormat.of().parseHex(secret), ISO_8859_1));
        }
    }

    @Test
    void aKillWhileTheReplyIsAwaitedCountsAsOutcomeUnknown() throws Exception {
        onFirstPulse(Fault.drop());
        dock.store(tags(0, 1));
        String withLongTimeout = pulse(1).replace("timeout=1s", "timeout=60s");
        try (ChildJvm child = new ChildJvm(scratch, 96, Gateway.class, source(true), withLongTimeout)) {
            child.awaitUntil(() -> door.relayPulses(1) == 1 && dock.database().isEmpty());
        }
        route(source(true), route -> route.to(pulse(1)));

        assertThat(result()).containsEntry("error", "outcomeUnknown");
        assertThat(door.relayPulses(1)).isEqualTo(1);
    }

    @Test
    void aKillBetweenCommitAndRemovalRepeatsTheEventButNotItsChange() throws Exception {
        dock.store(tags(0, 1));
        onFirstRemoval(() -> dock.inject(Fault.ignore()));
        String withLongTimeout = source(true).replace("timeout=1s", "timeout=60s");
        try (ChildJvm child = new ChildJvm(scratch, 96, Gateway.class, withLongTimeout, pulse(1))) {
            child.awaitLine("changed");
            child.awaitUntil(() -> dock.faultCount() == 1);
        }
        assertThat(dock.database()).hasSize(1);
        route(source(true), route -> route.to(pulse(1)));

        awaitUntil(() -> completed.size() == 2);
        assertThat(completed.stream().map(result -> ((OperationResult) result).get("error")))
                .containsExactly(null, "outcomeUnknown");
        assertThat(door.relayPulses(1)).isEqualTo(1);
    }

    /** An application whose route sends a changing operation to a reader and then never completes the exchange. */
    static final class Gateway {
        public static void main(String[] arguments) throws Exception {
            CamelContext context = new DefaultCamelContext();
            RouteBuilder.addRoutes(
                    context,
                    builder -> builder.from(arguments[0]).to(arguments[1]).process(exchange -> {
                        System.out.println("changed");
                        ChildJvm.awaitParent();
                    }));
            context.start();
            ChildJvm.awaitParent();
        }
    }
}
