package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.ADDRESSED;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.ANY_ADDRESSING;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.OPTION_FLAG;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693SystemInformation.AFI;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693SystemInformation.DSFID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.COUNT;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.DATA;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.OFFSET;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.REVERSE;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockWriter;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BitFields;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** The standard ISO 15693 operations on one tag, and the two operations that Tag-it tags add. */
public final class Iso15693Operations {

    private static final String EXAMPLE = "{'tagId':'E004015012345678'";
    private static final String TAG_IT_EXAMPLE = "{'tagId':'E007000012345678'";
    private static final int TAG_IT_BLOCK_BYTES = 4;
    /**
     * The extra time to wait for a multi-block write. The reader writes one block at a time, and ISO 15693 allows a tag
     * 20 ms for each block.
     */
    private static final Duration LONGEST_MULTIPLE_WRITE =
            Duration.ofMillis(20).multipliedBy(Iso15693Memory.MAX_WRITE_BYTES / 4);

    private static final Iso15693CommandFactory READING = ANY_ADDRESSING
            .withOptionFlag(tag -> false)
            .withFields(IcodePassword.READ.currentField, IcodePassword.WRITE.currentField);
    private static final Iso15693CommandFactory CHANGING = ANY_ADDRESSING.withOptionFlag(Iso15693Access::isTagIt);
    private static final Iso15693CommandFactory WRITING =
            CHANGING.withFields(IcodePassword.READ.currentField, IcodePassword.WRITE.currentField);
    private static final Iso15693CommandFactory TWO_BLOCKS = ANY_ADDRESSING.withOption((tag, values) -> true);

    static final FieldSpec<Number> BLOCK_BYTES = FieldSpec.of(
                    "blockBytes", NumberType.of(1, HfTagFields.MAX_BLOCK_BYTES), "The tag's block size in bytes.")
            .withDefault(4);
    static final FieldSpec<byte[]> ONE_BLOCK =
            FieldSpec.of("data", BytesType.between(1, HfTagFields.MAX_BLOCK_BYTES), "The data of one block.");
    static final FieldSpec<Boolean> LOCKED =
            FieldSpec.of("locked", BooleanType.PLAIN, "Whether the block is permanently locked.");
    private static final FieldSpec<byte[]> PAIR =
            FieldSpec.of("data", BytesType.of(2 * TAG_IT_BLOCK_BYTES), "The data of two blocks.");
    /**
     * The block count of a request. ISO 15693 sends the count minus one, so 0 means one block. A real reader might take
     * the number literally and return one block too few, so callers check the length of the reply.
     */
    private static final MessageSegment COUNT_MINUS_ONE =
            MessageSegment.computed(values -> new byte[] {(byte) (values.getInt(COUNT) - 1)}, COUNT);

    static final SingleCommandOperation<Iso15693Access> READ_BLOCK = READING.command(
                    RrhfCodec.READ_BLOCK,
                    "readBlock",
                    Harm.NONE,
                    "Reads one block of an ISO 15693 tag. With optionFlag,"
                            + " also returns whether the block is locked.")
            .takes(BLOCK_BYTES, BLOCK, MessageSegment.unsent(REVERSE))
            .returns(
                    MessageSegment.unused(1),
                    MessageSegment.when(
                            values -> values.find(OPTION_FLAG).orElse(false),
                            "optionFlag is true",
                            BitFields.of(1, LOCKED.bit(0))),
                    ONE_BLOCK)
            .onSuccess((tag, channel, values, result) -> result.put("data", Hex.format(blockData(values))))
            .example(EXAMPLE + ",'block':0}")
            .example(EXAMPLE + ",'block':0,'optionFlag':true}");

    static final SingleCommandOperation<Iso15693Access> WRITE_BLOCK = WRITING.verifiedCommand(
                    RrhfCodec.WRITE_BLOCK,
                    "writeBlock",
                    Harm.CHANGES,
                    "Writes one block of an ISO 15693 tag.",
                    (tag, channel, values) ->
                            verifyData(tag, channel, values, blockData(values), values.get(ONE_BLOCK).length))
            .takes(
                    MessageSegment.computed(values -> new byte[] {(byte) values.get(ONE_BLOCK).length}),
                    BLOCK,
                    MessageSegment.computed(Iso15693Operations::blockData, ONE_BLOCK, REVERSE))
            .example(EXAMPLE + ",'block':1,'data':'CAFEF00D'}");

    static final SingleCommandOperation<Iso15693Access> LOCK_BLOCK = WRITING.verifiedCommand(
                    RrhfCodec.LOCK_BLOCK,
                    "permalockBlock",
                    Harm.IRREVERSIBLE,
                    "Makes one block of an ISO 15693 tag permanently read-only.",
                    (tag, channel, values) -> verifyLocked(tag, channel, values, 1))
            .takes(BLOCK)
            .example(EXAMPLE + ",'block':27}");

    static final SingleCommandOperation<Iso15693Access> READ_BLOCKS = READING.command(
                    RrhfCodec.READ_BLOCKS,
                    "readBlocks",
                    Harm.NONE,
                    "Reads blocks of an ISO 15693 tag in any addressing mode."
                            + " With optionFlag, also lists the locked blocks.")
            .takes(BLOCK_BYTES, BLOCK, COUNT_MINUS_ONE);

    static final SingleCommandOperation<Iso15693Access> GET_LOCKS = ANY_ADDRESSING
            .command(
                    RrhfCodec.GET_LOCKS,
                    "getBlockLocks",
                    Harm.NONE,
                    "Lists the permanently locked blocks in a range of an ISO 15693 tag.")
            .takes(BLOCK, COUNT_MINUS_ONE);

    static final SingleCommandOperation<Iso15693Access> WRITE_BLOCKS = WRITING.command(
                    RrhfCodec.WRITE_BLOCKS,
                    "writeBlocks",
                    Harm.CHANGES,
                    "Writes blocks of an ISO 15693 tag in any addressing mode.")
            .takes(
                    BLOCK_BYTES,
                    BLOCK,
                    MessageSegment.computed(
                            values -> new byte[] {(byte) (values.get(DATA).length / values.getInt(BLOCK_BYTES))}),
                    DATA)
            .customizeRequest(request -> request.withExtraWait(LONGEST_MULTIPLE_WRITE));

    private Iso15693Operations() {}

    public static List<Operation<RrhfDriver>> operations() {
        List<Operation<Iso15693Access>> all = new ArrayList<>(stateOperations());
        all.addAll(List.of(READ_BLOCK, WRITE_BLOCK, LOCK_BLOCK));
        all.addAll(multiBlockOperations());
        all.addAll(identifierOperations());
        all.addAll(tagItOperations());
        return HfTagOperation.wrapAll(Iso15693Access::findAndPresentPasswords, all);
    }

    private static List<Operation<Iso15693Access>> stateOperations() {
        return List.of(
                ANY_ADDRESSING
                        .command(
                                RrhfCodec.SYSTEM_INFORMATION,
                                "getLabelInfo",
                                Harm.NONE,
                                "Returns the memory size, application family identifier (AFI) and"
                                        + " data storage format identifier (DSFID) of an ISO 15693 tag.")
                        .returns(MessageSegment.unused(1), new Iso15693SystemInformation())
                        .onSuccess((tag, channel, values, result) -> {
                            if (!tag.isAddressed()) {
                                result.put(
                                        "tagId",
                                        tag.idOf(values.get(Iso15693SystemInformation.UID))
                                                .toString());
                            }
                        })
                        .example(EXAMPLE + "}"),
                ADDRESSED
                        .command(
                                0x1003,
                                "selectLabel",
                                Harm.NONE,
                                "Selects an ISO 15693 tag, so that it receives the requests whose addressing is selected.")
                        .example(EXAMPLE + "}"),
                ADDRESSED
                        .command(
                                0x1004,
                                "quietLabel",
                                Harm.CHANGES,
                                "Puts an ISO 15693 tag into the quiet state. The tag is left out of"
                                        + " inventories until wakeLabel is sent or the tag leaves the field.")
                        .example(EXAMPLE + "}"),
                ANY_ADDRESSING
                        .command(
                                0x1005,
                                "wakeLabel",
                                Harm.NONE,
                                "Returns an ISO 15693 tag from the quiet or selected state to the ready state.")
                        .example(EXAMPLE + "}"));
    }

    /**
     * Returns the operations on a range of blocks. They split the range over several requests if it does not fit into
     * one frame. If a reply lacks some of the requested blocks, those blocks are requested again.
     */
    private static List<Operation<Iso15693Access>> multiBlockOperations() {
        return List.of(
                chunkedOperation(
                                READING,
                                READ_BLOCKS,
                                List.of(OFFSET, COUNT, BLOCK_BYTES, REVERSE),
                                (memory, arguments) -> {
                                    Iso15693Memory.Blocks blocks = memory.read(
                                            arguments.getInt(OFFSET),
                                            arguments.getInt(COUNT),
                                            arguments.find(OPTION_FLAG).orElse(false));
                                    Map<String, Object> result = ResultMaps.of(
                                            "data",
                                            Hex.format(HfTagFields.applyByteOrder(
                                                    blocks.data(), memory.blockBytes(), arguments)));
                                    blocks.locked().ifPresent(locked -> result.put("lockedBlocks", locked));
                                    return result;
                                })
                        .returns("data", "lockedBlocks")
                        .example(EXAMPLE + ",'offset':0,'count':4}"),
                chunkedOperation(
                                WRITING,
                                WRITE_BLOCKS,
                                List.of(OFFSET, DATA, BLOCK_BYTES, REVERSE, VERIFY),
                                (memory, arguments) -> BlockWriter.write(memory, memory.channel, arguments))
                        .returns("blocks", "verified")
                        .example(EXAMPLE + ",'offset':2,'data':'0102030405060708'}"),
                chunkedOperation(
                                ANY_ADDRESSING,
                                GET_LOCKS,
                                List.of(OFFSET, COUNT, BLOCK_BYTES),
                                (memory, arguments) -> ResultMaps.of(
                                        "lockedBlocks",
                                        memory.lockedBlocks(arguments.getInt(OFFSET), arguments.getInt(COUNT))))
                        .returns("lockedBlocks")
                        .example(EXAMPLE + ",'offset':0,'count':28}"));
    }

    private static CompositeOperation<Iso15693Access> chunkedOperation(
            Iso15693CommandFactory factory,
            SingleCommandOperation<Iso15693Access> command,
            List<FieldSpec<?>> fields,
            BiFunction<Iso15693Memory, FieldValues, Map<String, Object>> work) {
        OperationInfo info = command.info();
        return factory.compositeOperation(command.name(), info.harm(), info.description(), fields, arguments -> {
                    HfTagFields.requireAddressable(arguments);
                    return (tag, channel) -> work.apply(
                            new Iso15693Memory(tag, channel, arguments.getInt(BLOCK_BYTES), arguments), arguments);
                })
                .sends(command.code());
    }

    private static List<Operation<Iso15693Access>> identifierOperations() {
        Iso15693CommandFactory afi = CHANGING.withFields(IcodePassword.EAS_AFI.currentField);
        return List.of(
                afi.verifiedCommand(
                                0x100A,
                                "writeAfi",
                                Harm.CHANGES,
                                "Sets the application family identifier (AFI) of an ISO 15693 tag.",
                                verifyIdentifier(AFI))
                        .takes(AFI)
                        .example(EXAMPLE + ",'afi':'07'}"),
                afi.verifiedCommand(
                                0x100B,
                                "permalockAfi",
                                Harm.IRREVERSIBLE,
                                "Permanently locks the application family identifier (AFI) of an ISO 15693 tag.",
                                IcodeSystemInformation.verifyLocked(IcodeSystemInformation.AFI_LOCKED))
                        .example(EXAMPLE + "}"),
                CHANGING.verifiedCommand(
                                0x100C,
                                "writeDsfid",
                                Harm.CHANGES,
                                "Sets the data storage format identifier (DSFID) of an ISO 15693 tag.",
                                verifyIdentifier(DSFID))
                        .takes(DSFID)
                        .example(EXAMPLE + ",'dsfid':'3E'}"),
                CHANGING.verifiedCommand(
                                0x100D,
                                "permalockDsfid",
                                Harm.IRREVERSIBLE,
                                "Permanently locks the data storage format identifier (DSFID) of an ISO 15693 tag.",
                                IcodeSystemInformation.verifyLocked(IcodeSystemInformation.DSFID_LOCKED))
                        .example(EXAMPLE + "}"));
    }

    private static List<Operation<Iso15693Access>> tagItOperations() {
        return List.of(
                TWO_BLOCKS
                        .verifiedCommand(
                                0x1201,
                                "writeTwoBlocks",
                                Harm.CHANGES,
                                "Writes two consecutive blocks of a Tag-it tag. The first block number must be even.",
                                (tag, channel, values) ->
                                        verifyData(tag, channel, values, pairData(values), TAG_IT_BLOCK_BYTES))
                        .takes(BLOCK, MessageSegment.computed(Iso15693Operations::pairData, PAIR, REVERSE))
                        .validatedBy(Iso15693Operations::requireEvenBlock)
                        .example(TAG_IT_EXAMPLE + ",'block':2,'data':'0102030405060708'}"),
                TWO_BLOCKS
                        .verifiedCommand(
                                0x1202,
                                "permalockTwoBlocks",
                                Harm.IRREVERSIBLE,
                                "Makes two consecutive blocks of a Tag-it tag permanently"
                                        + " read-only. The first block number must be even.",
                                (tag, channel, values) -> verifyLocked(tag, channel, values, 2))
                        .takes(BLOCK)
                        .validatedBy(Iso15693Operations::requireEvenBlock)
                        .example(TAG_IT_EXAMPLE + ",'block':62}"));
    }

    private static void requireEvenBlock(FieldValues arguments, OperationContext context) {
        if (arguments.getInt(BLOCK) % 2 != 0) {
            throw new IllegalArgumentException(
                    "'block' must be even, because each pair of blocks" + " on a Tag-it tag starts at an even block");
        }
    }

    private static byte[] blockData(FieldValues values) {
        return HfTagFields.applyByteOrder(values.get(ONE_BLOCK), values.get(ONE_BLOCK).length, values);
    }

    private static byte[] pairData(FieldValues values) {
        return HfTagFields.applyByteOrder(values.get(PAIR), TAG_IT_BLOCK_BYTES, values);
    }

    private static Optional<Boolean> verifyData(
            Iso15693Access tag, CommandChannel channel, FieldValues values, byte[] data, int blockBytes) {
        byte[] found = new Iso15693Memory(tag, channel, blockBytes, values)
                .read(values.getInt(BLOCK), data.length / blockBytes);
        return Optional.of(Arrays.equals(found, data));
    }

    private static Optional<Boolean> verifyLocked(
            Iso15693Access tag, CommandChannel channel, FieldValues values, int count) {
        return Optional.of(Iso15693Memory.detect(tag, channel, values)
                        .lockedBlocks(values.getInt(BLOCK), count)
                        .size()
                == count);
    }

    private static Iso15693CommandFactory.ReadBack verifyIdentifier(FieldSpec<byte[]> identifier) {
        return (tag, channel, values) -> Iso15693SystemInformation.query(tag)
                .find(identifier)
                .map(found -> Arrays.equals(found, values.get(identifier)));
    }
}
