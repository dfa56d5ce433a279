package io.github.camelrfid.operation;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.SohReader;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The two UHF families, with the codes of their tag commands. */
enum UhfProtocol {
    SOH(SohReader::new, 0x18, 0x19, 0x1A, 0x1E, 0x1C, 64),
    MM(MmReader::new, 0x20, 0x21, 0x22, 0x22, 0x28, 32);

    @SuppressWarnings("ImmutableEnumChecker") // A constructor has no state.
    private final Supplier<SimulatedReader> factory;

    final int inventoryCode;
    final int readCode;
    final int writeCode;
    final int writeEpcCode;
    final int killCode;
    final int maxWordsPerWrite;

    UhfProtocol(
            Supplier<SimulatedReader> maker,
            int inventory,
            int read,
            int write,
            int writeEpc,
            int kill,
            int wordsAtOnce) {
        this.factory = maker;
        this.inventoryCode = inventory;
        this.readCode = read;
        this.writeCode = write;
        this.writeEpcCode = writeEpc;
        this.killCode = kill;
        this.maxWordsPerWrite = wordsAtOnce;
    }

    SimulatedReader newReader(SimulatedTag... tags) {
        return factory.get().add(tags);
    }

    /** All that an operation can change on a tag. */
    static String stateOf(Gen2Tag tag) {
        return Stream.of(Gen2Tag.Bank.values()).map(tag::memory).toList() + " "
                + Stream.of(Gen2Tag.Area.values()).map(tag::lock).toList() + " " + tag.isKilled() + " "
                + tag.isMarked();
    }

    /** So many words, no two alike. */
    static String distinctWords(int count) {
        return IntStream.rangeClosed(1, count).mapToObj("%04X"::formatted).collect(Collectors.joining());
    }

    /** Each request as its code and data, such as {@code 2D 0000}. */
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
