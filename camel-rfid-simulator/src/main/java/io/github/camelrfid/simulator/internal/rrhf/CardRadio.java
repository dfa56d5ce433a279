package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.iso14443.AccessBits;
import io.github.camelrfid.simulator.internal.iso14443.CardChip;
import io.github.camelrfid.simulator.internal.iso14443.ClassicChip;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds and selects ISO 14443A cards, and reaches the memory of the selected one. Of several, the first wins. */
final class CardRadio {

    static final int KEY_B = 0x61;

    private static final int KEY_A = 0x60;
    private static final int REQA = 0x26;
    private static final int WUPA = 0x52;
    private static final int BLOCK_BYTES = 16;
    private static final int KEY_BYTES = 6;
    private static final List<Integer> CASCADE_LEVELS = List.of(0x93, 0x95, 0x97);

    // The choices of F025, as access conditions C1 C2 C3.
    private static final List<Integer> TRAILER_CONDITIONS = List.of(0b001, 0b011);
    private static final List<Integer> DATA_CONDITIONS = List.of(0b000, 0b010, 0b100);

    private final RrhfFirmware firmware;

    CardRadio(RrhfFirmware firmware) {
        this.firmware = firmware;
    }

    byte[] find(RrhfCommand command, Call call) {
        switch (command) {
            case REQUEST -> {
                call.lastU8(REQA, REQA);
                return wake(awake().toList());
            }
            case WAKE_UP -> {
                call.lastU8(WUPA, WUPA);
                return wake(all().toList());
            }
            case ANTICOLLISION -> {
                int level = level(call.lastU8(0, 0xFF));
                return first(all().flatMap(card -> card.uidPart(level).stream()));
            }
            case SELECT_LEVEL -> {
                return selectLevel(level(call.u8()), call.last(4));
            }
            case CARD_INVENTORY -> {
                call.end();
                return inventory();
            }
            case SELECT_CARD -> {
                byte[] uid = call.last(call.u8());
                select(all().filter(card -> Arrays.equals(card.id(), uid)));
            }
            case SELECT_ANY_CARD -> {
                call.end();
                select(awake());
            }
            default -> {
                call.end();
                all().filter(CardChip::selected).forEach(CardChip::halt);
            }
        }
        return Bytes.of();
    }

    private byte[] inventory() {
        if (firmware.is(Variant.MISSES_EVERY_SECOND_CARD_INVENTORY) && all().anyMatch(CardChip::selected)) {
            // A card that is still selected takes the request for an error, and only falls back to idle.
            all().forEach(CardChip::deselect);
            return firmware.emptyInventory();
        }
        if (awake().findAny().isEmpty()) {
            return firmware.emptyInventory();
        }
        byte[] uid = select(awake()).id();
        return Bytes.join(Bytes.of(uid.length), uid);
    }

    private static byte[] wake(List<CardChip> cards) {
        cards.forEach(CardChip::wake);
        return first(cards.stream()).atqa();
    }

    private byte[] selectLevel(int level, byte[] part) {
        Map<Boolean, List<CardChip>> fitting = all().collect(Collectors.partitioningBy(card ->
                card.uidPart(level).filter(own -> Arrays.equals(own, part)).isPresent()));
        fitting.getOrDefault(false, List.of()).forEach(CardChip::deselect);
        return Bytes.of(
                first(fitting.getOrDefault(true, List.of()).stream().map(CardChip::passLevel).toList().stream()));
    }

    private CardChip select(Stream<CardChip> candidates) {
        all().forEach(CardChip::deselect);
        CardChip card = first(candidates);
        card.select();
        return card;
    }

    /** A card that refuses is no longer selected. */
    byte[] access(RrhfCommand command, Call call) {
        boolean findsItsOwn = command == RrhfCommand.REGISTER_CARD
                || (firmware.is(Variant.AUTO_INVENTORY_SELECTS)
                        && firmware.settings().pushesCards());
        CardChip card = findsItsOwn ? select(awake()) : first(all().filter(CardChip::selected));
        if (call.tagLeaves()) {
            firmware.leave(card);
            throw Refusal.general();
        }
        try {
            byte[] result = operate(command, call, card);
            if (command != RrhfCommand.AUTHENTICATE && firmware.is(Variant.AUTHENTICATES_ONE_ACCESS)) {
                card.forgetAuthentication();
            }
            return result;
        } catch (Refusal refusal) {
            card.deselect();
            throw refusal;
        }
    }

    /** Both kinds of card read and write by the same commands on the air, so either code works on either. */
    private static byte[] operate(RrhfCommand command, Call call, CardChip card) {
        switch (command) {
            case CLASSIC_READ, ULTRALIGHT_READ -> {
                return card.read(call.lastU8(0, 0xFF));
            }
            case AUTHENTICATE -> {
                Refusal.unless(Arrays.equals(call.take(4), Bytes.slice(card.id(), card.id().length - 4, 4)));
                card.authenticate(call.u8(), call.u8(KEY_A, KEY_B) == KEY_B, call.last(KEY_BYTES));
            }
            case REGISTER_CARD -> register(call, card);
            default -> card.write(call, call.u8(), call.last(BLOCK_BYTES));
        }
        return Bytes.of();
    }

    /** The request carries no present key, so it can only work on a sector that has the factory's. */
    private static void register(Call call, CardChip card) {
        int block = call.u8();
        byte[] data = call.take(BLOCK_BYTES);
        byte[] keyA = call.take(KEY_BYTES);
        byte[] keyB = call.take(KEY_BYTES);
        int trailerCondition = TRAILER_CONDITIONS.get(call.u8(0, TRAILER_CONDITIONS.size() - 1));
        int dataCondition = DATA_CONDITIONS.get(call.lastU8(0, DATA_CONDITIONS.size() - 1));
        card.authenticate(block, false, Bytes.of(ClassicChip.FACTORY_KEY));
        card.write(call, block, data);
        card.write(
                call,
                ClassicChip.trailerOf(block),
                ClassicChip.trailer(
                        keyA, AccessBits.of(dataCondition, trailerCondition).bytes(), keyB));
    }

    Stream<CardChip> awake() {
        return all().filter(card -> !card.halted());
    }

    private Stream<CardChip> all() {
        return firmware.powered(CardChip.class);
    }

    private static int level(int code) {
        Refusal.unless(CASCADE_LEVELS.contains(code));
        return CASCADE_LEVELS.indexOf(code);
    }

    private static <T> T first(Stream<T> answers) {
        return answers.findFirst().orElseThrow(Refusal::general);
    }
}
