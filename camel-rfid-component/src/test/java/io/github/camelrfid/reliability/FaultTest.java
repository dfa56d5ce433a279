package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.camel.CamelExchangeException;
import org.apache.camel.Exchange;
import org.apache.camel.spi.ExceptionHandler;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Injects random reader faults, and checks that every lost read is reported. Meanwhile routes consume from each kind of
 * {@code source}, and routes with a spool write to tags. Half of the routes receive batches. Use
 * {@code -Dfaults=100000} for a long run. {@code -Dseed=N} repeats the faults of a run, but not its timing.
 */
@Tag("slow")
class FaultTest {
    private static final int FAULTS = Integer.getInteger("faults", 1000);

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final Queue<Throwable> unexpected = new ConcurrentLinkedQueue<>();

    private List<FaultScenario> scenarios(String set, LlrpReader.Variant make, Random seeds) {
        UnaryOperator<String> spool = name -> "&spoolDirectory=" + folder.resolve(name + set);
        return List.of(
                new DatabaseFaultScenario(fixture, "oldest" + set, false, "", seeds.nextLong()),
                new DatabaseFaultScenario(fixture, "newest" + set, true, "", seeds.nextLong()),
                new DatabaseFaultScenario(
                        fixture, "oldest-spooled" + set, false, spool.apply("oldest"), seeds.nextLong()),
                new DatabaseFaultScenario(
                        fixture, "newest-spooled" + set, true, spool.apply("newest"), seeds.nextLong()),
                new PushFaultScenario(fixture, "push" + set, new MmReader(), "", seeds.nextLong()),
                new PushFaultScenario(
                        fixture, "push-spooled" + set, new MmReader(), spool.apply("push"), seeds.nextLong()),
                new PushFaultScenario(
                        fixture, "push-llrp" + set, new LlrpReader(), spool.apply("push-llrp"), seeds.nextLong()),
                new InventoryFaultScenario(fixture, "soh" + set, new SohReader(), seeds.nextLong()),
                new InventoryFaultScenario(fixture, "mm" + set, new MmReader(), seeds.nextLong()),
                new InventoryFaultScenario(fixture, "rrhf" + set, new RrhfReader(), seeds.nextLong()),
                new InventoryFaultScenario(fixture, "llrp" + set, new LlrpReader().variants(make), seeds.nextLong()),
                new TruncatedFrameScenario(fixture, "cut-soh" + set, new SohReader(), seeds.nextLong()),
                new TruncatedFrameScenario(fixture, "cut-mm" + set, new MmReader(), seeds.nextLong()),
                new TruncatedFrameScenario(fixture, "cut-rrhf" + set, new RrhfReader(), seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        fixture,
                        "write-soh" + set,
                        new MmReader(),
                        new SohReader(),
                        spool.apply("write-soh"),
                        seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        fixture,
                        "write-mm" + set,
                        new SohReader(),
                        new MmReader(),
                        spool.apply("write-mm"),
                        seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        fixture,
                        "write-rrhf" + set,
                        new SohReader(),
                        new RrhfReader(),
                        spool.apply("write-rrhf"),
                        seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        fixture,
                        "write-llrp" + set,
                        new SohReader(),
                        new LlrpReader().variants(make),
                        spool.apply("write-llrp"),
                        seeds.nextLong()));
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void everyRecordIsAccountedForAndNoChangeIsSentTwice() throws Exception {
        long seed = Long.getLong("seed", new SecureRandom().nextLong());
        System.out.println("FaultTest: -Dseed=" + seed + " -Dfaults=" + FAULTS);
        fixture.context().getRegistry().bind("drops", new UnexpectedFailureHandler());
        Random seeds = new Random(seed);
        List<FaultScenario> scenarios = IntStream.range(0, FAULTS < 10_000 ? 2 : 6)
                .mapToObj(set -> scenarios(
                        "-" + set + (set % 4 == 1 || set % 4 == 2 ? FaultScenario.BATCHED : ""),
                        set % 2 == 0 ? LlrpReader.Variant.IMPINJ : LlrpReader.Variant.ZEBRA,
                        seeds))
                .flatMap(List::stream)
                .toList();

        Map<String, Long> totals = new TreeMap<>();
        try {
            runUntilEnoughFaults(scenarios);
            scenarios.forEach(scenario -> FaultScenario.addTotal(totals, "faults", scenario.faultCount()));
            Assertions.assertAll(scenarios.stream().map(scenario -> () -> scenario.verify(totals)));
            assertThat(unexpected)
                    .as("dropped reads and undocumented exception types")
                    .isEmpty();
            assertThat(fixture.logs().warningsAndErrors()).noneMatch(line -> line.contains("\n\tat "));
        } catch (AssertionError | ExecutionException | ConditionTimeoutException e) {
            throw new AssertionError("With -Dseed=" + seed + ": " + e.getMessage(), e);
        }
        totals.forEach((name, count) -> System.out.println("FaultTest: " + name + " " + count));
    }

    /**
     * Runs the scenarios in parallel until they have together had the configured number of faults, and each scenario
     * has had at least ten faults.
     */
    private static void runUntilEnoughFaults(List<FaultScenario> scenarios)
            throws InterruptedException, ExecutionException {
        AtomicBoolean stopped = new AtomicBoolean();
        BooleanSupplier enough = () -> stopped.get()
                || (scenarios.stream().mapToLong(FaultScenario::faultCount).sum() >= FAULTS
                        && scenarios.stream().allMatch(scenario -> scenario.faultCount() >= 10));
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<FaultScenario>> work = scenarios.stream()
                    .<Callable<FaultScenario>>map(scenario -> () -> {
                        try {
                            while (!enough.getAsBoolean()) {
                                scenario.step();
                            }
                        } finally {
                            stopped.set(true);
                            scenario.reader.clearFaults();
                            scenario.faultsStopped = true;
                        }
                        return scenario;
                    })
                    .toList();
            for (Future<FaultScenario> done : threads.invokeAll(work)) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private final class UnexpectedFailureHandler implements ExceptionHandler {
        @Override
        public void handleException(Throwable failure) {
            // If the route receives batches, Camel's splitter has wrapped the exception of the event that failed.
            Throwable cause = failure instanceof CamelExchangeException ? failure.getCause() : failure;
            if (!(cause instanceof RfidException || cause instanceof IOException)) {
                unexpected.add(failure);
            }
        }

        @Override
        public void handleException(String message, Throwable failure) {
            handleException(failure);
        }

        @Override
        public void handleException(String message, Exchange exchange, Throwable failure) {
            handleException(failure);
        }
    }
}
