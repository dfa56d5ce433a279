package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory.KEY;
import static io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory.KEY_TYPE;
import static io.github.camelrfid.internal.protocol.rrhf.iso14443.UltralightMemory.CHIP;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.OPTION_FLAG;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.COUNT;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.DATA;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.OFFSET;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.REVERSE;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.TAG_ID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.CardKindDetector;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.Iso14443Access;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.UltralightMemory;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.IcodePassword;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Access;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Memory;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockMemory;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The common operations on a tag's memory, for every kind of tag. */
public final class MemoryOperations {
    private static final FieldSpec<String> BANK = FieldSpec.of(
                    "bank",
                    EnumType.of("user"),
                    "HF tags have no banks. It is taken so that one request fits all readers.")
            .optional()
            .auxiliary();

    private MemoryOperations() {}

    static List<Operation<RrhfDriver>> operations() {
        return HfTagOperation.wrapAll(MemoryOperations::find, List.of(read(), write(), permalock()));
    }

    private static BlockMemory find(HfTagOperation.Invocation invocation) {
        CommandChannel channel = invocation.channel();
        FieldValues arguments = invocation.arguments();
        if (HfTagFields.UidType.ISO15693.allowsLength(arguments.get(TAG_ID).length())) {
            return Iso15693Memory.detect(Iso15693Access.findAndPresentPasswords(invocation), channel, arguments);
        }
        Iso14443Access card = Iso14443Access.find(invocation);
        Optional<Iso14443Access.Sak> sak = card.readSak();
        Iso14443Access.Kind kind = sak.map(Iso14443Access.Sak::kind)
                .orElseGet(() -> CardKindDetector.detect(card, channel, arguments, arguments.getInt(OFFSET)));
        return switch (kind) {
            case CLASSIC_MINI, CLASSIC_1K, CLASSIC_4K, CLASSIC ->
                new MifareClassicMemory(card, channel, kind, arguments);
            case ULTRALIGHT -> new UltralightMemory(card, channel, arguments, sak.isPresent());
            case OTHER -> throw RrhfErrors.notSent(channel, card, "the card has no memory that this reader can reach");
        };
    }

    private static Operation<BlockMemory> read() {
        return new CompositeOperation<BlockMemory>(
                        "read",
                        Harm.NONE,
                        "Reads blocks of a label, a Mifare Classic or an Ultralight. A sector trailer shows its keys as"
                                + " zeros, unless the URI has revealSecrets.")
                .sends(
                        RrhfCodec.SYSTEM_INFORMATION,
                        RrhfCodec.READ_BLOCK,
                        RrhfCodec.READ_BLOCKS,
                        RrhfCodec.AUTHENTICATE,
                        RrhfCodec.CLASSIC_READ,
                        RrhfCodec.ULTRALIGHT_READ)
                .takes(
                        TAG_ID,
                        OFFSET,
                        COUNT,
                        KEY,
                        KEY_TYPE,
                        CHIP,
                        IcodePassword.READ.currentField,
                        IcodePassword.WRITE.currentField,
                        REVERSE,
                        BANK)
                .returns("data", "blockBytes", "keysHiddenIn")
                .example("{'tagId':'E004015012345678','offset':0,'count':4}")
                .example("{'tagId':'E3580128','offset':4,'count':3,'mifareKeySecret':'FFFFFFFFFFFF'}")
                .example("{'tagId':'04A1B2C3D4E580','offset':4,'count':12}")
                .preparedBy((arguments, context) -> {
                    requireAddressable(arguments);
                    return (memory, channel) -> read(memory, arguments, context);
                });
    }

    private static Map<String, Object> read(BlockMemory memory, FieldValues arguments, OperationContext context) {
        int first = arguments.getInt(OFFSET);
        memory.requireReadable(first, arguments.getInt(COUNT));
        byte[] data = memory.read(first, arguments.getInt(COUNT));
        List<Integer> hidden = context.revealSecrets() ? List.of() : memory.hideKeys(first, data);
        Map<String, Object> result = ResultMaps.of(
                "data", Hex.format(HfTagFields.applyByteOrder(data, memory.blockBytes(), arguments)),
                "blockBytes", memory.blockBytes());
        if (!hidden.isEmpty()) {
            result.put("keysHiddenIn", hidden);
        }
        return result;
    }

    private static Operation<BlockMemory> write() {
        return new CompositeOperation<BlockMemory>(
                        "write",
                        Harm.CHANGES,
                        "Writes blocks of a label, a Mifare Classic or an Ultralight, and reads them back. What would reach"
                                + " a sector trailer or a one-way page is refused whole.")
                .sends(
                        RrhfCodec.SYSTEM_INFORMATION,
                        RrhfCodec.GET_LOCKS,
                        RrhfCodec.WRITE_BLOCK,
                        RrhfCodec.WRITE_BLOCKS,
                        RrhfCodec.AUTHENTICATE,
                        RrhfCodec.CLASSIC_WRITE,
                        RrhfCodec.ULTRALIGHT_WRITE)
                .takes(
                        TAG_ID,
                        OFFSET,
                        DATA,
                        KEY,
                        KEY_TYPE,
                        CHIP,
                        IcodePassword.READ.currentField,
                        IcodePassword.WRITE.currentField,
                        OPTION_FLAG,
                        REVERSE,
                        VERIFY,
                        BANK)
                .returns("blocks", "verified")
                .example("{'tagId':'E004015012345678','offset':0,'data':'CAFEF00D01020304'}")
                .example("{'tagId':'E3580128','offset':4,'data':'000102030405060708090A0B0C0D0E0F'}")
                .example("{'tagId':'04A1B2C3D4E580','offset':4,'data':'CAFEF00D'}")
                .preparedBy((arguments, context) -> (memory, channel) -> write(memory, channel, arguments));
    }

    /** Each piece is read back before the next is sent, so that a failure can say how far the write got. */
    public static Map<String, Object> write(BlockMemory memory, CommandChannel channel, FieldValues arguments) {
        int size = memory.blockBytes();
        int given = arguments.get(DATA).length;
        if (given % size != 0) {
            throw new InvalidRequestException("Invalid request: 'data' must be whole blocks, which have " + size
                    + " bytes on this tag, but it has " + given + " bytes");
        }
        byte[] data = HfTagFields.applyByteOrder(arguments.get(DATA), size, arguments);
        int first = arguments.getInt(OFFSET);
        int count = given / size;
        memory.requireWritable(first, count);
        for (int done = 0; done < count; done += memory.blocksPerWrite()) {
            int end = Math.min(count, done + memory.blocksPerWrite());
            byte[] piece = Arrays.copyOfRange(data, done * size, end * size);
            try {
                memory.write(first + done, piece);
                if (arguments.get(VERIFY)) {
                    verify(memory, first + done, piece);
                }
            } catch (RfidException e) {
                if (!channel.hasSentChange()) {
                    throw e;
                }
                throw RfidExceptions.withDetail(
                        count > 1 ? RrhfErrors.withPartialChangeWarning(e) : e,
                        done + " of " + count + " blocks were written for certain, and perhaps " + (end - done)
                                + " more");
            }
        }
        return ResultMaps.of("blocks", count, "verified", arguments.get(VERIFY));
    }

    public static void verify(BlockMemory memory, int first, byte[] expected) {
        int size = memory.blockBytes();
        int at = Arrays.mismatch(expected, RfidExceptions.readBack(() -> memory.read(first, expected.length / size)));
        if (at >= 0) {
            throw memory.verificationFailed(first + at / size);
        }
    }

    private static Operation<BlockMemory> permalock() {
        FieldSpec<Number> offset = FieldSpec.of(OFFSET.name(), OFFSET.type(), OFFSET.description());
        FieldSpec<Number> count = COUNT.withDefault(1);
        return new CompositeOperation<BlockMemory>(
                        "permalock",
                        Harm.IRREVERSIBLE,
                        "Makes blocks of a label, or some of an Ultralight's pages 3 to 15, read-only for good.")
                .sends(
                        RrhfCodec.SYSTEM_INFORMATION,
                        RrhfCodec.GET_LOCKS,
                        RrhfCodec.LOCK_BLOCK,
                        RrhfCodec.ULTRALIGHT_READ,
                        RrhfCodec.ULTRALIGHT_WRITE)
                .takes(
                        TAG_ID,
                        offset,
                        count,
                        IcodePassword.READ.currentField,
                        IcodePassword.WRITE.currentField,
                        OPTION_FLAG,
                        VERIFY)
                .returns("blocks", "verified")
                .example("{'tagId':'E004015012345678','offset':24,'count':2}")
                .example("{'tagId':'04A1B2C3D4E580','offset':15}")
                .preparedBy((arguments, context) -> {
                    requireAddressable(arguments);
                    return (memory, channel) -> {
                        memory.permalock(arguments.getInt(offset), arguments.getInt(count), arguments.get(VERIFY));
                        return ResultMaps.of("blocks", arguments.getInt(count), "verified", arguments.get(VERIFY));
                    };
                });
    }

    public static void requireAddressable(FieldValues arguments) {
        int last = arguments.getInt(OFFSET) + arguments.find(COUNT).orElse(1).intValue() - 1;
        if (last >= HfTagFields.MAX_BLOCKS) {
            throw new IllegalArgumentException("'offset' and 'count' reach block " + last
                    + ", and this reader addresses only the blocks 0 to " + (HfTagFields.MAX_BLOCKS - 1));
        }
    }
}
