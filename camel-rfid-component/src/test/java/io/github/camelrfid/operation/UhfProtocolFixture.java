package io.github.camelrfid.operation;

import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The UHF protocols with the codes of their tag commands, for parameterized tests. */
enum UhfProtocolFixture {
    SOH(SohReader::new, 0x18, 0x19, 0x1A, 0x1E, 0x1C, 64),
    MM(MmReader::new, 0x20, 0x21, 0x22, 0x22, 0x28, 32),
    /**
     * In LLRP, all tag commands use one message type, ADD_ACCESSSPEC (40). An Impinj reader is simulated so that every
     * message of that type is a tag command. With other readers, the driver also sends ADD_ACCESSSPEC to find a tag.
     */
    LLRP(() -> new LlrpReader().variants(LlrpReader.Variant.IMPINJ), 22, 40, 40, 40, 40, 32);

    @SuppressWarnings("ImmutableEnumChecker") // A constructor reference has no state.
    private final Supplier<SimulatedReader> factory;

    final int inventoryCode;
    final int readCode;
    final int writeCode;
    final int writeEpcCode;
    final int killCode;
    final int maxWordsPerWrite;

    UhfProtocolFixture(
            Supplier<SimulatedReader> factory,
            int inventoryCode,
            int readCode,
            int writeCode,
            int writeEpcCode,
            int killCode,
            int maxWordsPerWrite) {
        this.factory = factory;
        this.inventoryCode = inventoryCode;
        this.readCode = readCode;
        this.writeCode = writeCode;
        this.writeEpcCode = writeEpcCode;
        this.killCode = killCode;
        this.maxWordsPerWrite = maxWordsPerWrite;
    }

    SimulatedReader newReader(SimulatedTag... tags) {
        return factory.get().add(tags);
    }

    /** Serves the reader over TCP, and returns its URI. Inventories on llrp are shortened, because they take real time. */
    String serve(CamelRfidExtension fixture, SimulatedReader reader) {
        shortenInventories(fixture);
        return fixture.serveTcp(reader);
    }

    static void shortenInventories(CamelRfidExtension fixture) {
        fixture.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setInventoryTime(Duration.ofMillis(20));
    }

    List<Request> reads(SimulatedReader reader) {
        return reader.requests(readCode).stream()
                .filter(request -> !request.change())
                .toList();
    }

    /**
     * Makes the fault hit one chunk of a long write, which the driver sends as several commands. {@code chunk} counts
     * from 0. On llrp, each chunk takes two requests with the same command code: the write, and a read that verifies
     * it.
     */
    Fault onWriteOfChunk(Fault fault, int chunk) {
        return fault.on(writeCode).after(this == LLRP ? 2 * chunk : chunk);
    }

    Fault onFirstReadBack(Fault fault) {
        return fault.on(readCode).after(this == LLRP ? 1 : 0);
    }

    /** Returns everything that an operation can change on a tag, as text. */
    static String stateOf(Gen2Tag tag) {
        return Stream.of(Gen2Tag.Bank.values()).map(tag::memory).toList() + " "
                + Stream.of(Gen2Tag.Area.values()).map(tag::lock).toList() + " " + tag.isKilled() + " "
                + tag.isMarked();
    }

    /** Returns {@code count} different 16-bit words in hex. */
    static String distinctWords(int count) {
        return IntStream.rangeClosed(1, count).mapToObj("%04X"::formatted).collect(Collectors.joining());
    }

    /** Formats each request as its code and data, such as {@code 2D 0000}. */
    static List<String> describe(List<Request> requests) {
        return requests.stream()
                .map(request -> "%02X%s %s"
                        .formatted(
                                request.code(),
                                request.action() == 0 ? "" : "/%02X".formatted(request.action()),
                                request.data())
                        .strip())
                .toList();
    }
}
