package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.ClassicMemory.KEY;
import static io.github.camelrfid.internal.protocol.rrhf.ClassicMemory.KEY_BYTES;
import static io.github.camelrfid.internal.protocol.rrhf.ClassicMemory.KEY_B_AT;
import static io.github.camelrfid.internal.protocol.rrhf.ClassicMemory.KEY_TYPE;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.CARD_ID;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.VERIFY;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The operations on the keys of a Mifare Classic sector. */
final class SectorOperations {
    private static final String NEW_KEYS = "'newKeyASecret':'A0A1A2A3A4A5','newKeyBSecret':'B0B1B2B3B4B5'";

    private static final Field<Number> SECTOR = Field.of("sector", Amount.of(0, 39), "A 1K card has 0 to 15.");
    private static final Field<byte[]> NEW_KEY_A = ClassicMemory.key("newKeyASecret", "What key A is to be.");
    private static final Field<byte[]> NEW_KEY_B = ClassicMemory.key("newKeyBSecret", "What key B is to be.");
    private static final Field<byte[]> ACCESS_BITS = Field.of(
                    "accessBits",
                    Octets.between(AccessBits.BYTES, AccessBits.BYTES + 1),
                    "Bytes 6 to 8 of the trailer, and perhaps the free byte 9. What is not given stays.")
            .optional();

    private static final Command<Card> REGISTER = Card.row(
                    RrhfWire.REGISTER_CARD,
                    "registerCard",
                    Harm.IRREVERSIBLE,
                    "Prepares a Mifare Classic for the reader's card filter: writes a block, and its sector's keys and access"
                            + " bits. The command names no card, so no other may be near.",
                    "the sector may have other keys than a new card's, or the model lacks the command")
            .takes(
                    BLOCK,
                    ClassicMemory.DATA,
                    NEW_KEY_A,
                    NEW_KEY_B,
                    Field.of("keysChangedBy", Choice.of("A", "B"), "The key that may change the keys from then on.")
                            .orElse("A"),
                    Field.of(
                                    "dataWrittenBy",
                                    Choice.of("either", "none", "B"),
                                    "The key that may write data. Both may read.")
                            .orElse("either"),
                    Part.unsent(VERIFY));

    private SectorOperations() {}

    static List<Operation<RrhfDriver>> operations() {
        return OnTag.each(Card::find, List.of(checkSectorKey(), setSectorKeys(), registerCard()));
    }

    private static Operation<Card> checkSectorKey() {
        return new Procedure<Card>(
                        "checkSectorKey", Harm.NONE, "Succeeds if a key is that of a Mifare Classic's sector.")
                .sends(RrhfWire.AUTHENTICATE)
                .takes(CARD_ID, SECTOR, KEY, KEY_TYPE)
                .example("{'tagId':'E3580128','sector':1,'mifareKeySecret':'FFFFFFFFFFFF'}")
                .plans((arguments, terms) -> (card, channel) -> {
                    ClassicMemory memory = ClassicMemory.of(card, channel, arguments);
                    memory.open(memory.trailerOf(arguments.number(SECTOR)));
                    return Map.of();
                });
    }

    private static Operation<Card> setSectorKeys() {
        return new Procedure<Card>(
                        "setSectorKeys",
                        Harm.IRREVERSIBLE,
                        "Sets both keys of a Mifare Classic's sector, and perhaps its access bits, and tries the new keys."
                                + " Nothing opens a sector whose keys are lost.")
                .sends(RrhfWire.AUTHENTICATE, RrhfWire.CLASSIC_READ, RrhfWire.CLASSIC_WRITE)
                .takes(CARD_ID, SECTOR, NEW_KEY_A, NEW_KEY_B, ACCESS_BITS, KEY, KEY_TYPE, VERIFY)
                .returns("accessBits", "verified")
                .example("{'tagId':'E3580128','sector':2," + NEW_KEYS + ",'accessBits':'787788'}")
                .plans((arguments, terms) -> {
                    if (arguments
                            .find(ACCESS_BITS)
                            .filter(given -> !AccessBits.in(given, 0).isConsistent())
                            .isPresent()) {
                        throw new IllegalArgumentException(
                                "'accessBits' are inconsistent, which would lock the sector for"
                                        + " good. Each bit must stand once plain and once inverted, as in a new card's FF0780");
                    }
                    return (card, channel) -> setKeys(card, channel, arguments);
                });
    }

    private static Map<String, Object> setKeys(Card card, CommandChannel channel, Values arguments) {
        ClassicMemory memory = ClassicMemory.of(card, channel, arguments);
        int block = memory.trailerOf(arguments.number(SECTOR));
        byte[] trailer = memory.read(block, 1);
        AccessBits before = AccessBits.in(trailer, AccessBits.AT);
        ByteBuffer.wrap(trailer)
                .put(arguments.get(NEW_KEY_A))
                .put(arguments.find(ACCESS_BITS).orElse(new byte[0]))
                .put(KEY_B_AT, arguments.get(NEW_KEY_B));
        AccessBits after = AccessBits.in(trailer, AccessBits.AT);
        if (!after.isConsistent()) {
            throw RrhfErrors.unfit(
                    card, "its own access bits read as inconsistent, and are not written back. Give 'accessBits'");
        }
        if (before.isConsistent()) {
            requireRights(card, channel, before, after, arguments.get(KEY_TYPE));
        }
        memory.write(block, trailer);
        if (arguments.get(VERIFY) && !Failures.readingBack(() -> holds(memory, block, trailer))) {
            throw memory.differs(block);
        }
        return Results.of(
                "accessBits", Hex.format(trailer, AccessBits.AT, AccessBits.AT + AccessBits.BYTES),
                "verified", arguments.get(VERIFY));
    }

    /** A card writes those parts of a trailer that the key may write, and says nothing of the others. */
    private static void requireRights(
            Card card, CommandChannel channel, AccessBits before, AccessBits after, String keyType) {
        boolean byKeyB = keyType.equals("B");
        if (!before.letWriteKeys(byKeyB) || !(after.equals(before) || before.letWriteAccessBits(byKeyB))) {
            throw RrhfErrors.wouldRefuse(
                    channel,
                    card,
                    "the sector's access bits do not let key " + keyType + " change "
                            + (before.letWriteKeys(byKeyB) ? "them" : "the keys"));
        }
    }

    /** Key A never reads back, nor does key B unless the access bits show it. So they are tried. */
    private static boolean holds(ClassicMemory memory, int block, byte[] trailer) {
        byte[] found = memory.withKey("A", Arrays.copyOf(trailer, KEY_BYTES)).read(block, 1);
        int end = trailer.length;
        if (!AccessBits.in(trailer, AccessBits.AT).showsKeyB()) {
            memory.withKey("B", Arrays.copyOfRange(trailer, KEY_B_AT, end)).open(block);
            end = KEY_B_AT;
        }
        return Arrays.equals(found, AccessBits.AT, end, trailer, AccessBits.AT, end);
    }

    private static Operation<Card> registerCard() {
        return new Procedure<Card>(
                        REGISTER.name(), Harm.IRREVERSIBLE, REGISTER.info().description())
                .sends(REGISTER.code())
                .takes(REGISTER.form().fields())
                .returns("verified")
                .example("{'tagId':'E3580128','block':12,'data':'000102030405060708090A0B0C0D0E0F'," + NEW_KEYS + "}")
                .plans((arguments, terms) -> {
                    int block = arguments.number(BLOCK);
                    if (block == 0 || ClassicMemory.isTrailer(block)) {
                        throw new IllegalArgumentException(
                                "'block' must be a data block, not block 0 or a sector trailer");
                    }
                    return (card, channel) -> {
                        ClassicMemory memory = ClassicMemory.of(card, channel, arguments);
                        memory.requireWritable(block, 1);
                        memory.requireConfirmedClassic(block);
                        card.requireFoundAlone();
                        try {
                            REGISTER.send(card, channel, arguments);
                        } catch (RefusedException | TagNotFoundException e) {
                            throw RrhfErrors.partlyChanged(e);
                        }
                        if (arguments.get(VERIFY)) {
                            MemoryOperations.verify(
                                    memory.withKey("A", arguments.get(NEW_KEY_A)),
                                    block,
                                    arguments.get(ClassicMemory.DATA));
                        }
                        return Results.of("verified", arguments.get(VERIFY));
                    };
                });
    }
}
