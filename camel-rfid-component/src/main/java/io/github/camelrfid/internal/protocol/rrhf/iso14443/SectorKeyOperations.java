package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import static io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory.KEY;
import static io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory.KEY_BYTES;
import static io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory.KEY_B_OFFSET;
import static io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory.KEY_TYPE;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.CARD_ID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockWriter;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The operations that check and change the keys of a Mifare Classic sector. */
public final class SectorKeyOperations {
    private static final String NEW_KEYS = "'newKeyASecret':'A0A1A2A3A4A5','newKeyBSecret':'B0B1B2B3B4B5'";

    private static final FieldSpec<Number> SECTOR =
            FieldSpec.of("sector", NumberType.of(0, 39), "The sector number. A 1K card has sectors 0 to 15.");
    private static final FieldSpec<byte[]> NEW_KEY_A = MifareClassicMemory.keyField("newKeyASecret", "The new key A.");
    private static final FieldSpec<byte[]> NEW_KEY_B = MifareClassicMemory.keyField("newKeyBSecret", "The new key B.");
    private static final FieldSpec<byte[]> ACCESS_BITS = FieldSpec.of(
                    "accessBits",
                    BytesType.between(ClassicAccessBits.BYTES, ClassicAccessBits.BYTES + 1),
                    "The access bits (bytes 6 to 8 of the sector trailer), optionally followed by"
                            + " the general-purpose byte 9. Bytes that are not given keep their value.")
            .optional();

    private static final SingleCommandOperation<Iso14443Access> REGISTER = Iso14443Access.command(
                    RrhfCodec.REGISTER_CARD,
                    "registerCard",
                    Harm.IRREVERSIBLE,
                    "Prepares a Mifare Classic for the reader's card filter: writes one"
                            + " block, and the keys and access bits of its sector. The command"
                            + " carries no UID, so the card must be alone in the field.",
                    "the sector may not have the factory keys, or this" + " reader model does not support the command")
            .takes(
                    BLOCK,
                    MifareClassicMemory.DATA,
                    NEW_KEY_A,
                    NEW_KEY_B,
                    FieldSpec.of(
                                    "keysChangedBy",
                                    EnumType.of("A", "B"),
                                    "The key that is allowed to change the sector's keys afterwards.")
                            .withDefault("A"),
                    FieldSpec.of(
                                    "dataWrittenBy",
                                    EnumType.of("either", "none", "B"),
                                    "The key that is allowed to write data. Both keys can read.")
                            .withDefault("either"),
                    MessageSegment.unsent(VERIFY));

    private SectorKeyOperations() {}

    public static List<Operation<RrhfDriver>> operations() {
        return HfTagOperation.wrapAll(Iso14443Access::find, List.of(checkSectorKey(), setSectorKeys(), registerCard()));
    }

    private static Operation<Iso14443Access> checkSectorKey() {
        return new CompositeOperation<Iso14443Access>(
                        "checkSectorKey",
                        Harm.NONE,
                        "Checks a key by authenticating for a Mifare Classic"
                                + " sector. The operation fails if the key is wrong.")
                .sends(RrhfCodec.AUTHENTICATE)
                .takes(CARD_ID, SECTOR, KEY, KEY_TYPE)
                .example("{'tagId':'E3580128','sector':1,'mifareKeySecret':'FFFFFFFFFFFF'}")
                .preparedBy((arguments, context) -> (card, channel) -> {
                    MifareClassicMemory memory = MifareClassicMemory.of(card, channel, arguments);
                    memory.authenticate(memory.trailerOf(arguments.getInt(SECTOR)));
                    return Map.of();
                });
    }

    private static Operation<Iso14443Access> setSectorKeys() {
        return new CompositeOperation<Iso14443Access>(
                        "setSectorKeys",
                        Harm.IRREVERSIBLE,
                        "Sets both keys of a Mifare Classic sector, and optionally its access bits, and then"
                                + " verifies the new keys. If the keys are lost, the sector can never be accessed again.")
                .sends(RrhfCodec.AUTHENTICATE, RrhfCodec.CLASSIC_READ, RrhfCodec.CLASSIC_WRITE)
                .takes(CARD_ID, SECTOR, NEW_KEY_A, NEW_KEY_B, ACCESS_BITS, KEY, KEY_TYPE, VERIFY)
                .returns("accessBits", "verified")
                .example("{'tagId':'E3580128','sector':2," + NEW_KEYS + ",'accessBits':'787788'}")
                .preparedBy((arguments, context) -> {
                    if (arguments
                            .find(ACCESS_BITS)
                            .filter(given -> !ClassicAccessBits.parse(given, 0).isConsistent())
                            .isPresent()) {
                        throw new IllegalArgumentException(
                                "'accessBits' are inconsistent, which would lock the sector permanently. Each"
                                        + " bit must match its inverted copy, as in the factory value FF0780");
                    }
                    return (card, channel) -> setKeys(card, channel, arguments);
                });
    }

    private static Map<String, Object> setKeys(Iso14443Access card, CommandChannel channel, FieldValues arguments) {
        MifareClassicMemory memory = MifareClassicMemory.of(card, channel, arguments);
        int block = memory.trailerOf(arguments.getInt(SECTOR));
        byte[] trailer = memory.read(block, 1);
        ClassicAccessBits before = ClassicAccessBits.parse(trailer, ClassicAccessBits.TRAILER_OFFSET);
        ByteBuffer.wrap(trailer)
                .put(arguments.get(NEW_KEY_A))
                .put(arguments.find(ACCESS_BITS).orElse(new byte[0]))
                .put(KEY_B_OFFSET, arguments.get(NEW_KEY_B));
        ClassicAccessBits after = ClassicAccessBits.parse(trailer, ClassicAccessBits.TRAILER_OFFSET);
        if (!after.isConsistent()) {
            throw RrhfErrors.invalidForTag(
                    card,
                    "the access bits that were read from the card are inconsistent,"
                            + " so they cannot be written back. Specify 'accessBits'");
        }
        if (before.isConsistent()) {
            requireWritePermission(card, channel, before, after, arguments.get(KEY_TYPE));
        }
        memory.write(block, trailer);
        if (arguments.get(VERIFY) && !RfidExceptions.readBack(() -> verifyTrailer(memory, block, trailer))) {
            throw memory.verificationFailed(block);
        }
        return ResultMaps.of(
                "accessBits",
                        Hex.format(
                                trailer,
                                ClassicAccessBits.TRAILER_OFFSET,
                                ClassicAccessBits.TRAILER_OFFSET + ClassicAccessBits.BYTES),
                "verified", arguments.get(VERIFY));
    }

    /**
     * Throws unless the sector's access bits permit the whole change. The key in use must be allowed to write the keys.
     * If the access bits are to change, it must be allowed to write those too. Without this check, the card would write
     * only the permitted parts of the sector trailer, and report no error.
     */
    private static void requireWritePermission(
            Iso14443Access card,
            CommandChannel channel,
            ClassicAccessBits before,
            ClassicAccessBits after,
            String keyType) {
        boolean byKeyB = keyType.equals("B");
        if (!before.allowsKeyWrite(byKeyB) || !(after.equals(before) || before.allowsAccessBitsWrite(byKeyB))) {
            throw RrhfErrors.notSent(
                    channel,
                    card,
                    "the sector's access bits do not let key " + keyType + " change "
                            + (before.allowsKeyWrite(byKeyB) ? "the access bits" : "the keys"));
        }
    }

    /**
     * Returns whether the card holds the new trailer. Key A can never be read, and key B only if the access bits allow
     * it, so an unreadable key is verified by authenticating with it.
     */
    private static boolean verifyTrailer(MifareClassicMemory memory, int block, byte[] trailer) {
        byte[] found = memory.withKey("A", Arrays.copyOf(trailer, KEY_BYTES)).read(block, 1);
        int end = trailer.length;
        if (!ClassicAccessBits.parse(trailer, ClassicAccessBits.TRAILER_OFFSET).isKeyBReadable()) {
            memory.withKey("B", Arrays.copyOfRange(trailer, KEY_B_OFFSET, end)).authenticate(block);
            end = KEY_B_OFFSET;
        }
        return Arrays.equals(
                found, ClassicAccessBits.TRAILER_OFFSET, end, trailer, ClassicAccessBits.TRAILER_OFFSET, end);
    }

    private static Operation<Iso14443Access> registerCard() {
        return new CompositeOperation<Iso14443Access>(
                        REGISTER.name(), Harm.IRREVERSIBLE, REGISTER.info().description())
                .sends(REGISTER.code())
                .takes(REGISTER.argumentSchema().fields())
                .returns("verified")
                .example("{'tagId':'E3580128','block':12,'data':'000102030405060708090A0B0C0D0E0F'," + NEW_KEYS + "}")
                .preparedBy((arguments, context) -> {
                    int block = arguments.getInt(BLOCK);
                    if (block == 0 || MifareClassicMemory.isTrailer(block)) {
                        throw new IllegalArgumentException(
                                "'block' must be a data block, not block 0 or a sector trailer");
                    }
                    return (card, channel) -> {
                        MifareClassicMemory memory = MifareClassicMemory.of(card, channel, arguments);
                        memory.requireWritable(block, 1);
                        memory.requireConfirmedClassic(block);
                        card.requireOnlyCardInField();
                        try {
                            REGISTER.send(card, channel, arguments);
                        } catch (RefusedException | TagNotFoundException e) {
                            throw RrhfErrors.withPartialChangeWarning(e);
                        }
                        if (arguments.get(VERIFY)) {
                            BlockWriter.verify(
                                    memory.withKey("A", arguments.get(NEW_KEY_A)),
                                    block,
                                    arguments.get(MifareClassicMemory.DATA));
                        }
                        return ResultMaps.of("verified", arguments.get(VERIFY));
                    };
                });
    }
}
