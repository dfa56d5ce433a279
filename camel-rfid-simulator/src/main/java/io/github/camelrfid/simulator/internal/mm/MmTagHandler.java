package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.gen2.Gen2AccessException;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip.Bank;
import io.github.camelrfid.simulator.internal.mm.MmFirmware.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the tags that an {@code mm} reader can see, encodes their reads, and executes the five access commands: read,
 * write, lock, kill and the vendor-specific command 2A ({@code markTag}).
 */
record MmTagHandler(Firmware firmware, MmSettings settings, Set<Variant> variants) {

    static final int READ = 0x21;
    static final int WRITE = 0x22;
    static final int LOCK = 0x26;
    static final int KILL = 0x28;
    static final int MARK = 0x2A;
    static final int NO_TAG = 0x15;

    private static final int WRONG_PASSWORD = 0x16;
    private static final int MATCH_APPLIES_TO_INVENTORY = 1;
    private static final int WITH_EXTRA_DATA = 3;

    List<Gen2Chip> inventory() {
        return visibleTags(settings.get(MmSettings.MATCH)[0] == MATCH_APPLIES_TO_INVENTORY)
                .toList();
    }

    private Stream<Gen2Chip> visibleTags(boolean matching) {
        byte[] match = settings.get(MmSettings.MATCH);
        byte[] prefix = Bytes.slice(match, 2, matching ? match.length - 2 : 0);
        return firmware.field(Gen2Chip.class)
                .filter(chip -> !chip.isKilled() && !settings.isSwitchedOff(chip.antenna()))
                .filter(chip -> prefix.length == 0 || Bytes.startsWith(memoryFromEpcStart(chip), prefix));
    }

    /**
     * Returns the EPC bank from word 2, where the EPC starts, to the end of the bank. The reader compares its EPC
     * filter with these bytes. The words after the EPC are included, because the filter is a Gen2 Select, which ignores
     * the EPC's length.
     */
    private static byte[] memoryFromEpcStart(Gen2Chip chip) {
        return chip.peek(Bank.EPC, 2, chip.wordCount(Bank.EPC) - 2);
    }

    /** Returns the payload of a frame that reports the tag. */
    byte[] encodeRead(Gen2Chip chip) {
        byte[] tag = antennaPcAndEpc(chip);
        return Bytes.join(
                tag,
                extraData(chip, MmFraming.MAX_INFO - tag.length - 1),
                variants.contains(Variant.NO_RSSI) ? Bytes.of() : Bytes.of(chip.rssiDbm()));
    }

    private byte[] antennaPcAndEpc(Gen2Chip chip) {
        return Bytes.join(Bytes.of(variants.contains(Variant.SINGLE_PORT) ? 0 : chip.antenna()), chip.pcAndEpc());
    }

    private byte[] extraData(Gen2Chip chip, int maxBytes) {
        byte[] base = settings.get(MmSettings.BASE);
        if (base[2] != WITH_EXTRA_DATA) {
            return variants.contains(Variant.TAG_CRC) ? chip.crc() : Bytes.of();
        }
        try {
            return chip.read(
                    Bytes.slice(base, 12, 4),
                    Gen2Chip.bank(Bytes.u8(base, 16)),
                    Bytes.u8(base, 17),
                    Math.min(Bytes.u8(base, 18), maxBytes / 2));
        } catch (Gen2AccessException unreadable) {
            return Bytes.of();
        }
    }

    /**
     * Executes an access command on the tag with the strongest signal among those that pass the EPC match filter. If no
     * filter is set, all tags pass.
     */
    byte[] access(RequestContext request) {
        byte[] password = request.readBytes(4);
        Gen2Chip chip = visibleTags(settings.get(MmSettings.MATCH)[0] != 0)
                .reduce((best, next) -> next.rssiDbm() > best.rssiDbm() ? next : best)
                .orElseThrow(() -> noTagFailure(request));
        if (request.isTagLeaving()) {
            firmware.removeFromField(chip);
            if (request.code() != WRITE) {
                throw noTagFailure(request);
            }
        }
        try {
            byte[] result = executeOnTag(request, chip, password);
            if (request.isTagLeaving()) {
                throw noTagFailure(request);
            }
            return result;
        } catch (Gen2AccessException failure) {
            throw new CommandFailedException(
                    switch (failure.reason()) {
                        case WRONG_PASSWORD -> WRONG_PASSWORD;
                        case OVERRUN -> tagErrorBase(request) | 3;
                        case LOCKED -> tagErrorBase(request) | 4;
                    });
        }
    }

    private byte[] executeOnTag(RequestContext request, Gen2Chip chip, byte[] password) {
        byte[] before = antennaPcAndEpc(chip);
        switch (request.code()) {
            case READ -> {
                Bank bank = Gen2Chip.bank(request);
                int word = request.readU8();
                int words = request.readLastU8(1, (MmFraming.MAX_INFO - before.length) / 2);
                return Bytes.join(before, chip.read(password, bank, word, words));
            }
            case WRITE -> {
                chip.write(
                        request,
                        password,
                        Gen2Chip.bank(request),
                        request.readU8(),
                        request.readLastBytes(2 * request.readU8(1, 0xFF)));
                return variants.contains(Variant.MANUAL_REPLIES) ? Arrays.copyOf(before, 1) : before;
            }
            case LOCK ->
                chip.lock(request, password, (request.readU8(0, 0x0F) << 16) | Bytes.u16(request.readLastBytes(2), 0));
            case KILL -> {
                request.readLastU8(0, 0);
                chip.kill(request, password);
            }
            default -> {
                request.requireEnd();
                chip.mark(request, password);
            }
        }
        return before;
    }

    private static CommandFailedException noTagFailure(RequestContext request) {
        return new CommandFailedException(
                switch (request.code()) {
                    case READ -> 0x09;
                    case WRITE -> 0x10;
                    case KILL -> 0x12;
                    case LOCK -> 0x13;
                    default -> NO_TAG;
                });
    }

    private static int tagErrorBase(RequestContext request) {
        return switch (request.code()) {
            case READ -> 0xA0;
            case LOCK -> 0xC0;
            case KILL -> 0xD0;
            default -> 0xB0;
        };
    }
}
