package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs each operation that modifies a tag, with other tags in the field and with seeded faults at random steps. On a
 * slow machine a reply may miss the short timeout, which counts as another fault.
 */
@Tag("slow")
class TagChangeFaultTest {
    private static final int RUNS = Integer.getInteger("runs", 90);
    private static final String PASSWORD = "87654321";
    private static final List<Supplier<Fault>> FAULTS = List.of(
            Fault::ignore,
            Fault::drop,
            Fault::late,
            () -> Fault.delay(Duration.ofMillis(120)),
            Fault::doubled,
            Fault::split,
            Fault::corrupt,
            Fault::truncate,
            Fault::noise,
            Fault::silence,
            Fault::disconnect,
            Fault::restart,
            Fault::refuse,
            Fault::forgetWrite,
            Fault::forgetWrite,
            Fault::tagLeaves);

    private record Change(String operation, String arguments, int steps, Predicate<Gen2Tag> isApplied) {}

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @EnumSource(UhfProtocolFixture.class)
    void faultsNeverCauseAWrongTagChangeARepeatedChangeOrAFalseSuccess(UhfProtocolFixture protocol) {
        UhfProtocolFixture.shortenInventories(fixture);
        Set<String> outcomes = new TreeSet<>();

        // Use half as many runs for LLRP. Its inventories take real time, and LlrpAccessFaultTest also covers it.
        int runs = protocol == UhfProtocolFixture.LLRP ? RUNS / 2 : RUNS;
        for (int seed = 0; seed < runs; seed++) {
            // Each run has its own link. On a shared link, the injected disconnects would keep increasing the reconnect
            // delay.
            SimulatedReader reader = Simulator.reader(protocol.name().toLowerCase(Locale.ROOT), "run" + seed);
            OperationClient client = OperationClient.allowingAll(
                    fixture, "rfid:" + reader.protocol() + ":sim:run" + seed + "?timeout=80ms&linkTimeout=1s");
            await().ignoreException(ReaderUnavailableException.class).until(() -> client.call("info") != null);
            outcomes.add(run(protocol, reader, client, seed));
        }

        assertThat(outcomes).contains("success", "outcomeUnknown", "readerUnavailable", "refused");
    }

    private String run(UhfProtocolFixture protocol, SimulatedReader reader, OperationClient client, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Gen2Tag target = Gen2Tag.of(SGTIN).pcFlags(0x0400).rssiDbm(-70).killPassword(PASSWORD);
        List<Gen2Tag> others = Stream.of(
                        OTHER_EPC, SGTIN.substring(0, 20), SGTIN.substring(0, 23) + "6", SGTIN + "0001")
                .limit(random.nextInt(8) == 0 ? 4 : 3)
                .map(epc -> Gen2Tag.of(epc).rssiDbm(-30 - random.nextInt(20)).killPassword(PASSWORD))
                .toList();
        List<String> othersBefore =
                others.stream().map(UhfProtocolFixture::stateOf).toList();
        String targetBefore = UhfProtocolFixture.stateOf(target);
        reader.clear().add(others.toArray(Gen2Tag[]::new)).add(target).clearRequests();
        reader.readContinuously(protocol == UhfProtocolFixture.MM);
        Change change = pick(changes(protocol, random), random);
        List<Fault> faults = new ArrayList<>();
        for (int i = random.nextInt(1, 3); i > 0; i--) {
            faults.add(pick(FAULTS, random).get().after(random.nextInt(change.steps())));
        }
        reader.inject(faults.toArray(Fault[]::new));

        String outcome = "success";
        boolean reportedSuccess = false;
        try {
            Map<String, Object> result =
                    client.call(change.operation(), "{'tagId':'%s',%s}", SGTIN, change.arguments());
            // A result with verified=false also counts as a claim of success: the driver cannot read a lock back, so it
            // trusts the reader's acknowledgement. It does not count if the fault forgetWrite was injected. That fault
            // makes the reader acknowledge a change without making it, which the driver cannot detect.
            reportedSuccess = result.get("verified").equals(true)
                    || reader.changes().stream().noneMatch(sent -> sent.fault().equals(Optional.of("forgetWrite")));
        } catch (RfidException e) {
            outcome = e.error();
        }
        reader.clearFaults();
        await().ignoreException(ReaderUnavailableException.class).until(() -> client.call("info") != null);

        String description = "seed " + seed + ", " + change.operation() + ", " + outcome + ": " + reader.requests();
        List<Request> changes = reader.changes();
        assertThat(others.stream().map(UhfProtocolFixture::stateOf).toList())
                .as(description)
                .isEqualTo(othersBefore);
        assertThat(UhfProtocolFixture.describe(changes)).as(description).doesNotHaveDuplicates();
        assertThat(!reportedSuccess || change.isApplied().test(target))
                .as(description)
                .isTrue();
        if (outcome.equals("readerUnavailable") || outcome.equals("invalidRequest")) {
            // An LLRP write request (an AccessSpec) does nothing until a second request enables it. So for LLRP, count
            // the changes that were executed on a tag, and not the requests that the reader received.
            assertThat(reader instanceof LlrpReader llrp ? llrp.tagChanges() : changes.size())
                    .as(description)
                    .isZero();
            assertThat(UhfProtocolFixture.stateOf(target)).as(description).isEqualTo(targetBefore);
        }
        if (reader instanceof MmReader mm) {
            await().alias(description).until(() -> mm.setting(0x2C).equals("0000") && !mm.isPaused());
        }
        if (reader instanceof LlrpReader llrp) {
            await().alias(description).until(() -> llrp.accessSpecIds().isEmpty());
            assertThat(llrp.tagChanges()).as(description).isLessThanOrEqualTo(changes.size());
        }
        return outcome;
    }

    private static List<Change> changes(UhfProtocolFixture protocol, SplittableRandom random) {
        int words = random.nextInt(1, 100);
        String data = UhfProtocolFixture.distinctWords(words);
        String epc = UhfProtocolFixture.distinctWords(random.nextInt(1, 12));
        int steps = switch (protocol) {
            case SOH -> 3;
            case MM -> 8;
            case LLRP -> 20;
        };
        List<Change> changes = new ArrayList<>(List.of(
                new Change(
                        "write",
                        "'bank':'user','offset':5,'data':'" + data + "'",
                        steps + 2 * (words / protocol.maxWordsPerWrite),
                        tag -> tag.memory(Bank.USER, 5, words).equals(data)),
                new Change(
                        "writeEpc",
                        "'epc':'" + epc + "'",
                        steps,
                        tag -> tag.id().equals(epc)),
                new Change(
                        "writeEpc",
                        "'epc':'" + OTHER_EPC + "'",
                        steps,
                        tag -> tag.id().equals(OTHER_EPC)),
                new Change(
                        "setPassword",
                        "'newAccessPassword':'1A2B3C4D'",
                        steps,
                        tag -> tag.memory(Bank.RESERVED).endsWith("1A2B3C4D")),
                new Change("kill", "'killPassword':'" + PASSWORD + "'", steps, Gen2Tag::isKilled)));
        if (protocol != UhfProtocolFixture.SOH) {
            changes.add(new Change(
                    "permalock", "'areas':'user'", steps, tag -> tag.lock(Area.USER) == Gen2Tag.Lock.LOCKED_FOR_EVER));
        }
        return changes;
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
