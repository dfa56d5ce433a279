package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The current and the saved settings of a simulated {@code mm} reader, keyed by the command code that reads them. Radio
 * settings are saved to flash only by the save command. The EPC filter is never saved. All other settings are saved
 * when they are written.
 */
public final class MmSettings {

    public static final int ADDRESS = 0x85;

    static final int MATCH = 0x2C;
    static final int BASE = 0x81;
    static final int ANTENNAS = 0x83;
    static final int TEXT_OUTPUT = 0x87;

    private static final int SELECT = 0x40;
    private static final int QUERY = 0x42;
    private static final int POWER = 0x50;
    private static final int REGION = 0x52;
    private static final int CHANNEL = 0x54;
    private static final int HOP_TABLE = 0x56;
    private static final int DEMODULATOR = 0x58;
    private static final int HOPPING = 0x5A;
    private static final int MARKING = 0x84;
    private static final int USB_MODE = 0xBD;

    private static final int SET = 0x31;
    private static final int GET = 0x32;

    /**
     * The settings that are read with one command and written with another. This set holds the read commands. The code
     * of each write command is one higher: for example, 0x50 reads the power and 0x51 writes it. The action byte is
     * ignored.
     */
    private static final Set<Integer> SET_BY_NEXT_CODE =
            Set.of(MATCH, POWER, REGION, CHANNEL, HOP_TABLE, DEMODULATOR, HOPPING);

    /**
     * The settings for which one command code both reads and writes. The action byte of the request says which of the
     * two is meant.
     */
    private static final Set<Integer> SET_BY_ACTION_BYTE =
            Set.of(BASE, ANTENNAS, MARKING, ADDRESS, TEXT_OUTPUT, USB_MODE);

    private static final List<Integer> CHANNELS_BY_REGION = List.of(20, 20, 50, 15, 50);
    private static final List<String> DEMODULATOR_PRESETS = List.of("00030601B0", "0101020042");
    private static final int PORTS = 4;

    private Map<Integer, byte[]> flash = factorySettings();
    private Map<Integer, byte[]> current = factorySettings();

    private static Map<Integer, byte[]> factorySettings() {
        Map<Integer, byte[]> settings = new HashMap<>();
        settings.put(MATCH, new byte[2]);
        settings.put(SELECT, Bytes.of("09000000200000"));
        settings.put(QUERY, Bytes.of("1028"));
        settings.put(POWER, Bytes.of(26));
        settings.put(REGION, Bytes.of(3));
        settings.put(CHANNEL, Bytes.of(1));
        settings.put(HOP_TABLE, Bytes.of(3, 0, 5, 10));
        settings.put(DEMODULATOR, Bytes.of(DEMODULATOR_PRESETS.get(1)));
        settings.put(HOPPING, Bytes.of(1));
        settings.put(BASE, Arrays.copyOf(Bytes.of(1, 0, 2, 10, 1, 2, 30, 10, 15, 0, 0, 1, 0, 0, 0, 0, 2, 0, 6), 27));
        settings.put(ANTENNAS, Bytes.of(1, 0, (1 << PORTS) - 1));
        settings.put(MARKING, new byte[7]);
        settings.put(ADDRESS, Bytes.u16(0xFFFF));
        settings.put(TEXT_OUTPUT, Arrays.copyOf(Bytes.of(0, 0, 8, 1, 2, 3), 48));
        settings.put(USB_MODE, new byte[3]);
        return settings;
    }

    static boolean isSet(RequestContext request) {
        return SET_BY_NEXT_CODE.contains(request.code() - 1)
                || (SET_BY_ACTION_BYTE.contains(request.code()) && request.action() == SET);
    }

    boolean isGet(RequestContext request) {
        return SET_BY_ACTION_BYTE.contains(request.code())
                ? request.action() == GET
                : current.containsKey(request.code());
    }

    public byte[] get(int code) {
        byte[] value = current.get(code);
        if (value == null) {
            throw new IllegalArgumentException("No setting is read by the command %02X".formatted(code));
        }
        return value;
    }

    void set(RequestContext request) {
        int code = SET_BY_ACTION_BYTE.contains(request.code()) ? request.code() : request.code() - 1;
        byte[] value = readValue(code, request);
        request.requireEnd();
        request.commit(() -> {
            current.put(code, value);
            if (SET_BY_ACTION_BYTE.contains(code)) {
                flash.put(code, value);
            }
        });
    }

    private byte[] readValue(int code, RequestContext request) {
        return switch (code) {
            case MATCH -> Bytes.join(Bytes.of(request.readU8(0, 2)), readList(request, 62, 0xFF));
            case POWER -> Bytes.of(request.readU8(0, 30));
            case REGION -> Bytes.of(request.readU8(1, CHANNELS_BY_REGION.size()));
            case CHANNEL -> Bytes.of(request.readU8(0, lastChannel()));
            case HOP_TABLE -> readList(request, 50, lastChannel());
            case DEMODULATOR -> readDemodulator(request);
            case HOPPING -> Bytes.of(request.readU8(0, 1));
            case ANTENNAS -> readAntennas(request);
            case MARKING ->
                overwriteStart(
                        code,
                        Bytes.of(request.readU8(0, 2), request.readU8(), request.readU8()),
                        request.readRemaining());
            case USB_MODE -> overwriteStart(code, Bytes.of(request.readU8(0, 2)), request.readRemaining());
            case TEXT_OUTPUT ->
                overwriteStart(code, Bytes.of(request.readU8(0, 1), request.readU8(0, 4)), request.readBytes(46));
            case ADDRESS -> address(request.readBytes(2));
            default -> overwriteStart(code, request.readBytes(1), request.readRemaining());
        };
    }

    private static byte[] readList(RequestContext request, int maxEntries, int maxValue) {
        byte[] list = new byte[1 + request.readU8(0, maxEntries)];
        list[0] = (byte) (list.length - 1);
        for (int i = 1; i < list.length; i++) {
            list[i] = (byte) request.readU8(0, maxValue);
        }
        return list;
    }

    private static byte[] readDemodulator(RequestContext request) {
        int mode = request.readU8();
        if (mode < DEMODULATOR_PRESETS.size()) {
            request.readBytes(request.remaining() == 0 ? 0 : 4);
            return Bytes.of(DEMODULATOR_PRESETS.get(mode));
        }
        CommandFailedException.throwUnless(mode == 0xFF);
        return Bytes.of(mode, request.readU8(0, 5), request.readU8(0, 7), request.readU8(), request.readU8());
    }

    private static byte[] readAntennas(RequestContext request) {
        request.readU8();
        byte[] mask = request.readBytes(2);
        CommandFailedException.throwUnless(!Bytes.isZero(mask));
        return Bytes.join(Bytes.of(Integer.numberOfTrailingZeros(Bytes.u16(mask, 0)) + 1), mask);
    }

    private static byte[] address(byte[] address) {
        CommandFailedException.throwUnless(!Bytes.isZero(address));
        return address;
    }

    /**
     * Returns a copy of a setting whose first bytes are replaced by {@code first} and {@code more}. Real readers also
     * accept a value that is shorter than the setting, and keep the remaining bytes.
     */
    private byte[] overwriteStart(int code, byte[] first, byte[] more) {
        byte[] value = get(code).clone();
        CommandFailedException.throwUnless(first.length + more.length <= value.length);
        Bytes.put(value, 0, Bytes.join(first, more));
        return value;
    }

    private int lastChannel() {
        int region = Bytes.u8(get(REGION), 0);
        return region >= 1 && region <= CHANNELS_BY_REGION.size() ? CHANNELS_BY_REGION.get(region - 1) - 1 : 0xFF;
    }

    public void poke(int code, byte[] value) {
        int minLength = code == HOP_TABLE ? 1 : code == MATCH ? 2 : code == MARKING ? 3 : get(code).length;
        Bytes.inRange("The length of setting %02X".formatted(code), value.length, minLength, MmFraming.MAX_INFO);
        current.put(code, value);
        flash.put(code, value);
    }

    void save() {
        flash = new HashMap<>(current);
    }

    void load() {
        current = new HashMap<>(flash);
        current.put(MATCH, new byte[2]);
    }

    void reset() {
        flash = factorySettings();
        load();
    }

    int address() {
        return Bytes.u16(get(ADDRESS), 0);
    }

    boolean isSwitchedOff(int antenna) {
        return antenna >= 1 && antenna <= PORTS && (Bytes.u16(get(ANTENNAS), 1) & (1 << (antenna - 1))) == 0;
    }

    boolean active() {
        return get(BASE)[1] == 1;
    }

    void active(boolean on) {
        pokeBase(1, Bytes.of(on ? 1 : 0));
    }

    boolean pushesWiegand() {
        return get(BASE)[0] >= 2 && get(BASE)[0] <= 5;
    }

    Duration readInterval() {
        return Duration.ofMillis(10L * Math.max(2, Bytes.u8(get(BASE), 3)));
    }

    Duration pauseAfterCommand() {
        return Duration.ofSeconds(Bytes.u8(get(BASE), 4));
    }

    public void setPauseAfterCommandSeconds(int seconds) {
        pokeBase(4, Bytes.of(seconds));
    }

    Duration holdOff() {
        return Duration.ofSeconds(Bytes.u16(get(BASE), 9));
    }

    public void setHoldOffSeconds(int seconds) {
        pokeBase(9, Bytes.u16(seconds));
    }

    private void pokeBase(int at, byte[] bytes) {
        byte[] base = get(BASE).clone();
        Bytes.put(base, at, bytes);
        poke(BASE, base);
    }
}
