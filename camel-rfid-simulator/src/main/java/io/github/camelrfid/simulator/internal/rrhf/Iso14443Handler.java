package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.iso14443.AccessBits;
import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;
import io.github.camelrfid.simulator.internal.iso14443.MifareClassicChip;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFirmware.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Executes the ISO 14443A commands of an {@code rrhf} reader: finding and selecting cards, and accessing the selected
 * card's memory. If several cards respond, the card that entered the field first is used.
 */
record Iso14443Handler(RrhfFirmware firmware) {

    static final int KEY_B = 0x61;

    private static final int KEY_A = 0x60;
    private static final int REQA = 0x26;
    private static final int WUPA = 0x52;
    private static final int BLOCK_BYTES = 16;
    private static final int KEY_BYTES = 6;
    private static final List<Integer> CASCADE_LEVELS = List.of(0x93, 0x95, 0x97);

    // The command F025 (register card) sets the access conditions of a Mifare sector. The request chooses one value
    // from each list by its index: one for the sector's trailer block, and one for its data blocks. Each value holds
    // the access bits C1, C2 and C3.
    private static final List<Integer> TRAILER_CONDITIONS = List.of(0b001, 0b011);
    private static final List<Integer> DATA_CONDITIONS = List.of(0b000, 0b010, 0b100);

    byte[] findOrSelect(RrhfCommand command, RequestContext request) {
        switch (command) {
            case REQUEST -> {
                request.readLastU8(REQA, REQA);
                return wake(awakeCards().toList());
            }
            case WAKE_UP -> {
                request.readLastU8(WUPA, WUPA);
                return wake(poweredCards().toList());
            }
            case ANTICOLLISION -> {
                int level = cascadeLevel(request.readLastU8(0, 0xFF));
                return first(poweredCards().flatMap(card -> card.uidPart(level).stream()));
            }
            case SELECT_LEVEL -> {
                return selectLevel(cascadeLevel(request.readU8()), request.readLastBytes(4));
            }
            case CARD_INVENTORY -> {
                request.requireEnd();
                return inventory();
            }
            case SELECT_CARD -> {
                byte[] uid = request.readLastBytes(request.readU8());
                select(poweredCards().filter(card -> Arrays.equals(card.id(), uid)));
            }
            case SELECT_ANY_CARD -> {
                request.requireEnd();
                select(awakeCards());
            }
            default -> {
                request.requireEnd();
                poweredCards().filter(Iso14443Chip::isSelected).forEach(Iso14443Chip::halt);
            }
        }
        return Bytes.of();
    }

    private byte[] inventory() {
        if (firmware.hasVariant(Variant.MISSES_EVERY_SECOND_CARD_INVENTORY)
                && poweredCards().anyMatch(Iso14443Chip::isSelected)) {
            // A card that is still selected treats the inventory request as an error, and returns to idle without
            // responding.
            poweredCards().forEach(Iso14443Chip::deselect);
            return firmware.emptyInventory();
        }
        if (awakeCards().findAny().isEmpty()) {
            return firmware.emptyInventory();
        }
        byte[] uid = select(awakeCards()).id();
        return Bytes.join(Bytes.of(uid.length), uid);
    }

    private static byte[] wake(List<Iso14443Chip> cards) {
        cards.forEach(Iso14443Chip::wake);
        return first(cards.stream()).atqa();
    }

    private byte[] selectLevel(int level, byte[] part) {
        Map<Boolean, List<Iso14443Chip>> byMatch = poweredCards()
                .collect(Collectors.partitioningBy(card -> card.uidPart(level)
                        .filter(own -> Arrays.equals(own, part))
                        .isPresent()));
        byMatch.getOrDefault(false, List.of()).forEach(Iso14443Chip::deselect);
        return Bytes.of(first(
                byMatch.getOrDefault(true, List.of()).stream()
                        .map(Iso14443Chip::completeCascadeLevel)
                        .toList()
                        .stream()));
    }

    private Iso14443Chip select(Stream<Iso14443Chip> candidates) {
        poweredCards().forEach(Iso14443Chip::deselect);
        Iso14443Chip card = first(candidates);
        card.select();
        return card;
    }

    /** Executes a memory command. A card that rejects the command is deselected. */
    byte[] access(RrhfCommand command, RequestContext request) {
        boolean selectsCardItself = command == RrhfCommand.REGISTER_CARD
                || (firmware.hasVariant(Variant.AUTO_INVENTORY_SELECTS)
                        && firmware.settings().pushesIso14443());
        Iso14443Chip card =
                selectsCardItself ? select(awakeCards()) : first(poweredCards().filter(Iso14443Chip::isSelected));
        if (request.isTagLeaving()) {
            firmware.removeFromField(card);
            throw CommandFailedException.generalFailure();
        }
        try {
            byte[] result = executeOnCard(command, request, card);
            if (command != RrhfCommand.AUTHENTICATE && firmware.hasVariant(Variant.AUTHENTICATES_ONE_ACCESS)) {
                card.forgetAuthentication();
            }
            return result;
        } catch (CommandFailedException failure) {
            card.deselect();
            throw failure;
        }
    }

    /**
     * Executes a command on the selected card. The reader has separate read and write commands for Mifare Classic and
     * Ultralight, but sends the card the same bytes for both. Each of them therefore works with either kind of card.
     */
    private static byte[] executeOnCard(RrhfCommand command, RequestContext request, Iso14443Chip card) {
        switch (command) {
            case CLASSIC_READ, ULTRALIGHT_READ -> {
                return card.read(request.readLastU8(0, 0xFF));
            }
            case AUTHENTICATE -> {
                CommandFailedException.throwUnless(
                        Arrays.equals(request.readBytes(4), Bytes.slice(card.id(), card.id().length - 4, 4)));
                card.authenticate(
                        request.readU8(), request.readU8(KEY_A, KEY_B) == KEY_B, request.readLastBytes(KEY_BYTES));
            }
            case REGISTER_CARD -> register(request, card);
            default -> card.write(request, request.readU8(), request.readLastBytes(BLOCK_BYTES));
        }
        return Bytes.of();
    }

    /**
     * Writes a data block and new keys (F025). The request does not contain the current key, so the command works only
     * on a sector that still has the factory key.
     */
    private static void register(RequestContext request, Iso14443Chip card) {
        int block = request.readU8();
        byte[] data = request.readBytes(BLOCK_BYTES);
        byte[] keyA = request.readBytes(KEY_BYTES);
        byte[] keyB = request.readBytes(KEY_BYTES);
        int trailerCondition = TRAILER_CONDITIONS.get(request.readU8(0, TRAILER_CONDITIONS.size() - 1));
        int dataCondition = DATA_CONDITIONS.get(request.readLastU8(0, DATA_CONDITIONS.size() - 1));
        card.authenticate(block, false, Bytes.of(MifareClassicChip.FACTORY_KEY));
        card.write(request, block, data);
        card.write(
                request,
                MifareClassicChip.trailerOf(block),
                MifareClassicChip.trailer(
                        keyA, AccessBits.of(dataCondition, trailerCondition).bytes(), keyB));
    }

    Stream<Iso14443Chip> awakeCards() {
        return poweredCards().filter(card -> !card.isHalted());
    }

    private Stream<Iso14443Chip> poweredCards() {
        return firmware.poweredTags(Iso14443Chip.class);
    }

    private static int cascadeLevel(int code) {
        CommandFailedException.throwUnless(CASCADE_LEVELS.contains(code));
        return CASCADE_LEVELS.indexOf(code);
    }

    private static <T> T first(Stream<T> responses) {
        return responses.findFirst().orElseThrow(CommandFailedException::generalFailure);
    }
}
