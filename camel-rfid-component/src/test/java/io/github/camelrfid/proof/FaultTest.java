package io.github.camelrfid.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Rig;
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
import org.apache.camel.Exchange;
import org.apache.camel.spi.ExceptionHandler;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs every source under seeded faults, and accounts for each record. {@code -Dfaults=100000} is the long mode, and
 * {@code -Dseed=N} repeats a run's faults, though not its timing.
 */
class FaultTest {
    private static final int FAULTS = Integer.getInteger("faults", 1000);

    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    private final Queue<Throwable> unexpected = new ConcurrentLinkedQueue<>();

    private List<Trial> trials(String set, Random seeds) {
        UnaryOperator<String> spool = name -> "&spoolDirectory=" + folder.resolve(name + set);
        return List.of(
                new DatabaseTrial(rig, "oldest" + set, false, "", seeds.nextLong()),
                new DatabaseTrial(rig, "newest" + set, true, "", seeds.nextLong()),
                new DatabaseTrial(rig, "oldest-spooled" + set, false, spool.apply("oldest"), seeds.nextLong()),
                new DatabaseTrial(rig, "newest-spooled" + set, true, spool.apply("newest"), seeds.nextLong()),
                new PushTrial(rig, "push" + set, "", seeds.nextLong()),
                new PushTrial(rig, "push-spooled" + set, spool.apply("push"), seeds.nextLong()),
                new PollTrial(rig, "soh" + set, new SohReader(), seeds.nextLong()),
                new PollTrial(rig, "mm" + set, new MmReader(), seeds.nextLong()),
                new PollTrial(rig, "rrhf" + set, new RrhfReader(), seeds.nextLong()),
                new CutFrameTrial(rig, "cut-soh" + set, new SohReader(), seeds.nextLong()),
                new CutFrameTrial(rig, "cut-mm" + set, new MmReader(), seeds.nextLong()),
                new CutFrameTrial(rig, "cut-rrhf" + set, new RrhfReader(), seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        rig,
                        "write-soh" + set,
                        new MmReader(),
                        new SohReader(),
                        spool.apply("write-soh"),
                        seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        rig,
                        "write-mm" + set,
                        new SohReader(),
                        new MmReader(),
                        spool.apply("write-mm"),
                        seeds.nextLong()),
                new SpooledChangeFaultScenario(
                        rig,
                        "write-rrhf" + set,
                        new SohReader(),
                        new RrhfReader(),
                        spool.apply("write-rrhf"),
                        seeds.nextLong()));
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void everyRecordIsAccountedForAndNoChangeIsSentTwice() throws Exception {
        long seed = Long.getLong("seed", new SecureRandom().nextLong());
        System.out.println("FaultTest: -Dseed=" + seed + " -Dfaults=" + FAULTS);
        rig.context().getRegistry().bind("drops", new Unexpected());
        Random seeds = new Random(seed);
        List<Trial> trials = IntStream.range(0, FAULTS < 10_000 ? 2 : 6)
                .mapToObj(set -> trials("-" + set, seeds))
                .flatMap(List::stream)
                .toList();

        Map<String, Long> totals = new TreeMap<>();
        try {
            strike(trials);
            trials.forEach(trial -> Trial.add(totals, "faults", trial.faults()));
            Assertions.assertAll(trials.stream().map(trial -> () -> trial.settle(totals)));
            assertThat(unexpected)
                    .as("drops, and failures of no documented kind")
                    .isEmpty();
            assertThat(rig.logs().problems()).noneMatch(line -> line.contains("\n\tat "));
        } catch (AssertionError | ExecutionException | ConditionTimeoutException e) {
            throw new AssertionError("With -Dseed=" + seed + ": " + e.getMessage(), e);
        }
        totals.forEach((name, count) -> System.out.println("FaultTest: " + name + " " + count));
    }

    /** Goes on until there were enough faults, and some for each reader. */
    private static void strike(List<Trial> trials) throws InterruptedException, ExecutionException {
        AtomicBoolean broken = new AtomicBoolean();
        BooleanSupplier enough = () -> broken.get()
                || (trials.stream().mapToLong(Trial::faults).sum() >= FAULTS
                        && trials.stream().allMatch(trial -> trial.faults() >= 10));
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<Trial>> work = trials.stream()
                    .<Callable<Trial>>map(trial -> () -> {
                        try {
                            while (!enough.getAsBoolean()) {
                                trial.step();
                            }
                        } finally {
                            broken.set(true);
                            trial.reader.clearFaults();
                            trial.calm = true;
                        }
                        return trial;
                    })
                    .toList();
            for (Future<Trial> done : threads.invokeAll(work)) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private final class Unexpected implements ExceptionHandler {
        @Override
        public void handleException(Throwable failure) {
            if (!(failure instanceof RfidException || failure instanceof IOException)) {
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
