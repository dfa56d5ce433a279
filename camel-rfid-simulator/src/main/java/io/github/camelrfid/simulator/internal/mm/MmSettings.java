package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The settings in force and in flash, each under the code that gets it. Those of the radio are saved only on command. */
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

    /** These are set by the next code up, whatever the action byte says. */
    private static final Set<Integer> PAIRED = Set.of(MATCH, POWER, REGION, CHANNEL, HOP_TABLE, DEMODULATOR, HOPPING);

    private static final Set<Integer> BY_ACTION = Set.of(BASE, ANTENNAS, MARKING, ADDRESS, TEXT_OUTPUT, USB_MODE);
    private static final List<Integer> CHANNELS_BY_REGION = List.of(20, 20, 50, 15, 50);
    private static final List<String> DEMODULATOR_PRESETS = List.of("00030601B0", "0101020042");
    private static final int PORTS = 4;

    private Map<Integer, byte[]> flash = factory();
    private Map<Integer, byte[]> inForce = factory();

    private static Map<Integer, byte[]> factory() {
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

    static boolean isSet(Call call) {
        return PAIRED.contains(call.code() - 1) || (BY_ACTION.contains(call.code()) && call.action() == SET);
    }

    boolean isGet(Call call) {
        return BY_ACTION.contains(call.code()) ? call.action() == GET : inForce.containsKey(call.code());
    }

    public byte[] get(int code) {
        byte[] value = inForce.get(code);
        if (value == null) {
            throw new IllegalArgumentException("No setting is read by the command %02X".formatted(code));
        }
        return value;
    }

    void set(Call call) {
        int code = BY_ACTION.contains(call.code()) ? call.code() : call.code() - 1;
        byte[] value = checked(code, call);
        call.end();
        call.commit(() -> {
            inForce.put(code, value);
            if (BY_ACTION.contains(code)) {
                flash.put(code, value);
            }
        });
    }

    private byte[] checked(int code, Call call) {
        return switch (code) {
            case MATCH -> Bytes.join(Bytes.of(call.u8(0, 2)), counted(call, 62, 0xFF));
            case POWER -> Bytes.of(call.u8(0, 30));
            case REGION -> Bytes.of(call.u8(1, CHANNELS_BY_REGION.size()));
            case CHANNEL -> Bytes.of(call.u8(0, lastChannel()));
            case HOP_TABLE -> counted(call, 50, lastChannel());
            case DEMODULATOR -> demodulator(call);
            case HOPPING -> Bytes.of(call.u8(0, 1));
            case ANTENNAS -> antennas(call);
            case MARKING -> over(code, Bytes.of(call.u8(0, 2), call.u8(), call.u8()), call.rest());
            case USB_MODE -> over(code, Bytes.of(call.u8(0, 2)), call.rest());
            case TEXT_OUTPUT -> over(code, Bytes.of(call.u8(0, 1), call.u8(0, 4)), call.take(46));
            case ADDRESS -> address(call.take(2));
            default -> over(code, call.take(1), call.rest());
        };
    }

    private static byte[] counted(Call call, int mostEntries, int greatestEntry) {
        byte[] list = new byte[1 + call.u8(0, mostEntries)];
        list[0] = (byte) (list.length - 1);
        for (int i = 1; i < list.length; i++) {
            list[i] = (byte) call.u8(0, greatestEntry);
        }
        return list;
    }

    private static byte[] demodulator(Call call) {
        int mode = call.u8();
        if (mode < DEMODULATOR_PRESETS.size()) {
            call.take(call.remaining() == 0 ? 0 : 4);
            return Bytes.of(DEMODULATOR_PRESETS.get(mode));
        }
        Refusal.unless(mode == 0xFF);
        return Bytes.of(mode, call.u8(0, 5), call.u8(0, 7), call.u8(), call.u8());
    }

    private static byte[] antennas(Call call) {
        call.u8();
        byte[] mask = call.take(2);
        Refusal.unless(!Bytes.isZero(mask));
        return Bytes.join(Bytes.of(Integer.numberOfTrailingZeros(Bytes.u16(mask, 0)) + 1), mask);
    }

    private static byte[] address(byte[] address) {
        Refusal.unless(!Bytes.isZero(address));
        return address;
    }

    /** Real readers take the start of a block alone, and keep the rest. */
    private byte[] over(int code, byte[] first, byte[] more) {
        byte[] value = get(code).clone();
        Refusal.unless(first.length + more.length <= value.length);
        Bytes.put(value, 0, Bytes.join(first, more));
        return value;
    }

    private int lastChannel() {
        int region = Bytes.u8(get(REGION), 0);
        return region >= 1 && region <= CHANNELS_BY_REGION.size() ? CHANNELS_BY_REGION.get(region - 1) - 1 : 0xFF;
    }

    public void poke(int code, byte[] value) {
        int least = code == HOP_TABLE ? 1 : code == MATCH ? 2 : code == MARKING ? 3 : get(code).length;
        Bytes.inRange("The length of setting %02X".formatted(code), value.length, least, MmFraming.MAX_INFO);
        inForce.put(code, value);
        flash.put(code, value);
    }

    void save() {
        flash = new HashMap<>(inForce);
    }

    void load() {
        inForce = new HashMap<>(flash);
        inForce.put(MATCH, new byte[2]);
    }

    void reset() {
        flash = factory();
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

    Duration holdOff() {
        return Duration.ofSeconds(Bytes.u16(get(BASE), 9));
    }

    public void holdOffSeconds(int seconds) {
        pokeBase(9, Bytes.u16(seconds));
    }

    private void pokeBase(int at, byte[] bytes) {
        byte[] base = get(BASE).clone();
        Bytes.put(base, at, bytes);
        poke(BASE, base);
    }
}
