package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The numbered configuration sections of a {@code soh} reader. All of them survive a restart. */
public final class SohConfiguration {

    private static final int GENERAL = 0;
    private static final int ANTENNAS = 2;
    private static final int CHANNELS = 3;
    private static final int ANTENNA_BYTES = 6;
    private static final int MAX_POWER = 3300;
    private static final int FREQUENCY_SLOTS = 50;
    private static final int MAX_DWELL = 400;
    private static final List<Integer> ETSI_KHZ = List.of(865_700, 866_300, 866_900, 867_500);
    private static final Set<Integer> BAUD_RATES = Set.of(1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200);

    private final Map<Integer, byte[]> sections = factorySections();

    private static Map<Integer, byte[]> factorySections() {
        ByteBuffer general = ByteBuffer.allocate(100).put(Bytes.of(0xFF, 0, 0, 1));
        general.position(0x10).put(Bytes.of(192, 168, 14, 72, 255, 255, 255, 0)).putShort((short) 3000);
        general.position(0x30).putInt(19_200).put(Bytes.of(8, 1, 0));
        ByteBuffer antennas = ByteBuffer.allocate(4 * ANTENNA_BYTES);
        for (int number = 1; antennas.hasRemaining(); number++) {
            antennas.put((byte) number)
                    .putShort((short) 3000)
                    .putShort((short) 3000)
                    .put((byte) 1);
        }
        ByteBuffer channels = ByteBuffer.allocate(4 * FREQUENCY_SLOTS + 4);
        ETSI_KHZ.forEach(channels::putInt);
        channels.position(4 * FREQUENCY_SLOTS).putShort((short) 200).putShort((short) 200);
        byte[] air =
                ByteBuffer.allocate(32).put(2, (byte) 7).put(12, (byte) 0xFF).array();
        return new HashMap<>(Map.of(
                GENERAL,
                general.array(),
                ANTENNAS,
                antennas.array(),
                CHANNELS,
                channels.array(),
                4,
                new byte[16],
                5,
                air));
    }

    public byte[] peek(int number) {
        byte[] section = sections.get(number);
        if (section == null) {
            throw new IllegalArgumentException("The section number must be 0, 2, 3, 4 or 5, not " + number);
        }
        return section;
    }

    public void poke(int number, byte[] section) {
        if (number != ANTENNAS && peek(number).length != section.length) {
            throw new IllegalArgumentException(
                    "Section " + number + " has " + peek(number).length + " bytes, not " + section.length);
        }
        sections.put(number, section);
    }

    byte[] read(RequestContext request) {
        int number = readSectionNumber(request);
        request.requireEnd();
        return peek(number);
    }

    void write(RequestContext request) {
        int number = readSectionNumber(request);
        byte[] section = request.readLastBytes(peek(number).length);
        CommandFailedException.throwUnless(isValid(number, section));
        request.commit(() -> sections.put(number, section));
    }

    void reset(RequestContext request) {
        int number = readSectionNumber(request);
        request.requireEnd();
        request.commit(() -> sections.put(number, factorySections().get(number)));
    }

    private int readSectionNumber(RequestContext request) {
        int number = request.readU8();
        CommandFailedException.throwUnless(sections.containsKey(number));
        return number;
    }

    private boolean isValid(int number, byte[] section) {
        return switch (number) {
            case GENERAL -> BAUD_RATES.contains(ByteBuffer.wrap(section).getInt(0x30));
            case ANTENNAS ->
                antennaOffsets()
                        .allMatch(at ->
                                Bytes.u16(section, at + 1) <= MAX_POWER && Bytes.u16(section, at + 3) <= MAX_POWER);
            case CHANNELS ->
                ETSI_KHZ.containsAll(frequenciesKhz(section))
                        && Bytes.u16(section, 4 * FREQUENCY_SLOTS) <= MAX_DWELL
                        && Bytes.u16(section, 4 * FREQUENCY_SLOTS + 2) <= MAX_DWELL;
            default -> true;
        };
    }

    int address() {
        return Bytes.u8(peek(GENERAL), 0);
    }

    public void address(int address) {
        peek(GENERAL)[0] = (byte) address;
    }

    boolean continuous() {
        return peek(GENERAL)[1] != 0;
    }

    void continuous(boolean on) {
        peek(GENERAL)[1] = (byte) (on ? 1 : 0);
    }

    boolean isSpontaneous() {
        return peek(GENERAL)[2] != 0;
    }

    Duration inventoryDuration() {
        return Duration.ofMillis(100L * Math.max(1, Bytes.u8(peek(GENERAL), 3)));
    }

    boolean hasAntenna(int number) {
        return antennaOffsets().anyMatch(at -> Bytes.u8(peek(ANTENNAS), at) == number);
    }

    boolean isSwitchedOff(int antenna) {
        byte[] section = peek(ANTENNAS);
        return antennaOffsets().anyMatch(at -> Bytes.u8(section, at) == antenna && section[at + 5] == 0);
    }

    private IntStream antennaOffsets() {
        return IntStream.range(0, peek(ANTENNAS).length / ANTENNA_BYTES).map(index -> index * ANTENNA_BYTES);
    }

    List<Integer> frequenciesKhz() {
        return frequenciesKhz(peek(CHANNELS));
    }

    private static List<Integer> frequenciesKhz(byte[] section) {
        return IntStream.range(0, FREQUENCY_SLOTS)
                .map(slot -> ByteBuffer.wrap(section).getInt(4 * slot))
                .filter(khz -> khz != 0)
                .boxed()
                .toList();
    }
}
