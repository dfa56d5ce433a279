package io.github.camelrfid.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;

/**
 * The JVM-wide registry of the readers behind {@code rfid:PROTOCOL:sim:NAME} URIs. Each reader is created on first use,
 * with a few tags in its field.
 *
 * <pre>{@code Simulator.mm("dock").add(Gen2Tag.of("3034257BF7194E4000001A99"));}</pre>
 */
public final class Simulator {

    private record Key(String protocol, String name) {}

    private static final ConcurrentMap<Key, SimulatedReader> READERS = new ConcurrentHashMap<>();

    private Simulator() {}

    /**
     * Returns the reader with the given protocol and name. A URI without a name uses the name {@code default}.
     *
     * @throws IllegalArgumentException if the protocol is not {@code soh}, {@code mm}, {@code rrhf} or {@code llrp}
     */
    public static SimulatedReader reader(String protocol, String name) {
        return READERS.computeIfAbsent(new Key(protocol, name), key -> createWithDefaultTags(protocol));
    }

    /** Returns the reader behind {@code rfid:soh:sim:NAME}. */
    public static SohReader soh(String name) {
        return (SohReader) reader("soh", name);
    }

    /** Returns the reader behind {@code rfid:mm:sim:NAME}. */
    public static MmReader mm(String name) {
        return (MmReader) reader("mm", name);
    }

    /** Returns the reader behind {@code rfid:rrhf:sim:NAME}. */
    public static RrhfReader rrhf(String name) {
        return (RrhfReader) reader("rrhf", name);
    }

    /** Returns the reader behind {@code rfid:llrp:sim:NAME}, which behaves like an Impinj reader. */
    public static LlrpReader llrp(String name) {
        return (LlrpReader) reader("llrp", name);
    }

    /** Removes all readers and closes their links. A route that is still running reconnects to a new reader. */
    public static void reset() {
        List<SimulatedReader> forgotten = new ArrayList<>();
        for (Key key : READERS.keySet()) {
            Optional.ofNullable(READERS.remove(key)).ifPresent(forgotten::add);
        }
        forgotten.forEach(SimulatedReader::disconnect);
    }

    private static SimulatedReader createWithDefaultTags(String protocol) {
        return switch (protocol) {
            case "soh" -> new SohReader().add(uhfTags());
            case "mm" -> new MmReader().add(uhfTags());
            case "llrp" -> new LlrpReader().variants(LlrpReader.Variant.IMPINJ).add(uhfTags());
            case "rrhf" ->
                new RrhfReader()
                        .add(
                                Iso15693Tag.icode("E004015012345678"),
                                Iso15693Tag.icode("E0040150A1B2C3D4"),
                                Iso15693Tag.tagIt("E007000012345678"),
                                MifareClassic.of1k("E3580128"),
                                Ultralight.ntag213("04A1B2C3D4E580"));
            default ->
                throw new IllegalArgumentException(
                        "No simulator for the protocol '" + protocol + "': choose soh, mm, rrhf or llrp");
        };
    }

    private static Gen2Tag[] uhfTags() {
        return new Gen2Tag[] {
            Gen2Tag.of("3034257BF7194E4000001A85"),
            Gen2Tag.of("3034257BF7194E4000001A86").rssiDbm(-61),
            Gen2Tag.of("3174257BF4499602D2000000").antenna(2).rssiDbm(-48),
            Gen2Tag.of("E28068940000502458951234").antenna(2).rssiDbm(-70).killPassword("87654321")
        };
    }
}
