package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.MmReader.Variant;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What an mm reader does with tags: which it sees, how it describes them, and the five access commands. */
final class MmRadio {

    static final int READ = 0x21;
    static final int WRITE = 0x22;
    static final int LOCK = 0x26;
    static final int KILL = 0x28;
    static final int MARK = 0x2A;
    static final int NO_TAG = 0x15;

    private static final int WRONG_PASSWORD = 0x16;
    private static final int MATCH_INVENTORY_TOO = 1;
    private static final int WITH_EXTRA_DATA = 3;

    private final Firmware firmware;
    private final MmSettings settings;
    private final Set<Variant> variants;

    MmRadio(Firmware firmware, MmSettings settings, Set<Variant> variants) {
        this.firmware = firmware;
        this.settings = settings;
        this.variants = variants;
    }

    List<Gen2Chip> inventory() {
        return visible(settings.get(MmSettings.MATCH)[0] == MATCH_INVENTORY_TOO).toList();
    }

    private Stream<Gen2Chip> visible(boolean matching) {
        byte[] match = settings.get(MmSettings.MATCH);
        byte[] prefix = Bytes.slice(match, 2, matching ? match.length - 2 : 0);
        return firmware.field(Gen2Chip.class)
                .filter(chip -> !chip.killed() && !settings.isSwitchedOff(chip.antenna()))
                .filter(chip -> prefix.length == 0 || Bytes.startsWith(fromEpcOn(chip), prefix));
    }

    /** A Gen2 Select compares the bank's memory, which goes on behind the EPC. */
    private static byte[] fromEpcOn(Gen2Chip chip) {
        return chip.peek(Bank.EPC, 2, chip.words(Bank.EPC) - 2);
    }

    /** Returns the INFO of a tag frame. */
    byte[] describe(Gen2Chip chip) {
        byte[] tag = identify(chip);
        return Bytes.join(
                tag,
                tail(chip, MmFraming.MAX_INFO - tag.length - 1),
                variants.contains(Variant.NO_RSSI) ? Bytes.of() : Bytes.of(chip.rssiDbm()));
    }

    private byte[] identify(Gen2Chip chip) {
        return Bytes.join(Bytes.of(variants.contains(Variant.SINGLE_PORT) ? 0 : chip.antenna()), chip.pcAndEpc());
    }

    private byte[] tail(Gen2Chip chip, int room) {
        byte[] base = settings.get(MmSettings.BASE);
        if (base[2] != WITH_EXTRA_DATA) {
            return variants.contains(Variant.TAG_CRC) ? chip.crc() : Bytes.of();
        }
        try {
            return chip.read(
                    Bytes.slice(base, 12, 4),
                    Gen2Chip.bank(Bytes.u8(base, 16)),
                    Bytes.u8(base, 17),
                    Math.min(Bytes.u8(base, 18), room / 2));
        } catch (Gen2Refusal unreadable) {
            return Bytes.of();
        }
    }

    /** Acts on the strongest tag that fits the match, which with no match is any tag. */
    byte[] access(Call call) {
        byte[] password = call.take(4);
        Gen2Chip chip = visible(settings.get(MmSettings.MATCH)[0] != 0)
                .reduce((best, next) -> next.rssiDbm() > best.rssiDbm() ? next : best)
                .orElseThrow(() -> noTag(call));
        if (call.tagLeaves()) {
            firmware.leave(chip);
            if (call.code() != WRITE) {
                throw noTag(call);
            }
        }
        try {
            byte[] result = operate(call, chip, password);
            if (call.tagLeaves()) {
                throw noTag(call);
            }
            return result;
        } catch (Gen2Refusal refusal) {
            throw new Refusal(
                    switch (refusal.reason()) {
                        case WRONG_PASSWORD -> WRONG_PASSWORD;
                        case OVERRUN -> tagErrors(call) | 3;
                        case LOCKED -> tagErrors(call) | 4;
                    });
        }
    }

    private byte[] operate(Call call, Gen2Chip chip, byte[] password) {
        byte[] before = identify(chip);
        switch (call.code()) {
            case READ -> {
                Bank bank = Gen2Chip.bank(call);
                int word = call.u8();
                int words = call.lastU8(1, (MmFraming.MAX_INFO - before.length) / 2);
                return Bytes.join(before, chip.read(password, bank, word, words));
            }
            case WRITE -> {
                chip.write(call, password, Gen2Chip.bank(call), call.u8(), call.last(2 * call.u8(1, 0xFF)));
                return variants.contains(Variant.MANUAL_REPLIES) ? Arrays.copyOf(before, 1) : before;
            }
            case LOCK -> chip.lock(call, password, (call.u8(0, 0x0F) << 16) | Bytes.u16(call.last(2), 0));
            case KILL -> {
                call.lastU8(0, 0);
                chip.kill(call, password);
            }
            default -> {
                call.end();
                chip.mark(call, password);
            }
        }
        return before;
    }

    private static Refusal noTag(Call call) {
        return new Refusal(
                switch (call.code()) {
                    case READ -> 0x09;
                    case WRITE -> 0x10;
                    case KILL -> 0x12;
                    case LOCK -> 0x13;
                    default -> NO_TAG;
                });
    }

    private static int tagErrors(Call call) {
        return switch (call.code()) {
            case READ -> 0xA0;
            case LOCK -> 0xC0;
            case KILL -> 0xD0;
            default -> 0xB0;
        };
    }
}
