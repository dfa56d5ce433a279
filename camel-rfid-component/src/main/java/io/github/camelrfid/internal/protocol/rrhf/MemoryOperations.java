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

import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.UidType;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.Iso14443Operations;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.IcodePassword;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Access;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Memory;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockMemory;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockWriter;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.List;
import java.util.Map;

/** The operations {@code read}, {@code write} and {@code permalock}, which work on every kind of HF tag. */
final class MemoryOperations {
    private static final FieldSpec<String> BANK = FieldSpec.of(
                    "bank",
                    EnumType.of("user"),
                    "HF tags have no memory banks. This argument is accepted"
                            + " so that the same request works on UHF readers.")
            .optional()
            .auxiliary();

    private MemoryOperations() {}

    static List<Operation<RrhfDriver>> operations() {
        return HfTagOperation.wrapAll(MemoryOperations::find, List.of(read(), write(), permalock()));
    }

    private static BlockMemory find(HfTagOperation.Invocation invocation) {
        FieldValues arguments = invocation.arguments();
        if (UidType.ISO15693.allowsLength(arguments.get(TAG_ID).length())) {
            return Iso15693Memory.detect(
                    Iso15693Access.findAndPresentPasswords(invocation), invocation.channel(), arguments);
        }
        return Iso14443Operations.findMemory(invocation);
    }

    private static Operation<BlockMemory> read() {
        return new CompositeOperation<BlockMemory>(
                        "read",
                        Harm.NONE,
                        "Reads blocks from an ISO 15693 tag, a Mifare Classic or an Ultralight. The keys in a"
                                + " Mifare sector trailer are returned as zeros unless the URI has revealSecrets=true.")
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
                    HfTagFields.requireAddressable(arguments);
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
                        "Writes blocks to an ISO 15693 tag, a Mifare Classic or an"
                                + " Ultralight, and reads them back. If the range includes a sector"
                                + " trailer or a page with one-way bits, nothing is written.")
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
                .preparedBy((arguments, context) -> (memory, channel) -> BlockWriter.write(memory, channel, arguments));
    }

    private static Operation<BlockMemory> permalock() {
        FieldSpec<Number> offset = FieldSpec.of(OFFSET.name(), OFFSET.type(), OFFSET.description());
        FieldSpec<Number> count = COUNT.withDefault(1);
        return new CompositeOperation<BlockMemory>(
                        "permalock",
                        Harm.IRREVERSIBLE,
                        "Makes blocks permanently read-only. Works on an ISO"
                                + " 15693 tag, and on pages 3 to 15 of an Ultralight.")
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
                    HfTagFields.requireAddressable(arguments);
                    return (memory, channel) -> {
                        memory.permalock(arguments.getInt(offset), arguments.getInt(count), arguments.get(VERIFY));
                        return ResultMaps.of("blocks", arguments.getInt(count), "verified", arguments.get(VERIFY));
                    };
                });
    }
}
