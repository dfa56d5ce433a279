package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ADDRESSED;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ANY_FORM;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.OPTION_FLAG;
import static io.github.camelrfid.internal.protocol.rrhf.SystemInformation.AFI;
import static io.github.camelrfid.internal.protocol.rrhf.SystemInformation.DSFID;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.BLOCK;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.COUNT;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.DATA;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.OFFSET;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.REVERSE;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.VERIFY;

import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Bits;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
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

/** The commands of ISO 15693 that go to one label, and the two that Tag-it adds. */
final class LabelCommands {

    private static final String LABEL = "{'tagId':'E004015012345678'";
    private static final String TAG_IT = "{'tagId':'E007000012345678'";
    private static final int TAG_IT_BLOCK_BYTES = 4;
    /** A reader writes block by block, and ISO 15693 gives a label so long for each. */
    private static final Duration LONGEST_MULTIPLE_WRITE =
            Duration.ofMillis(20).multipliedBy(LabelMemory.WRITE_ROOM / 4);

    private static final LabelCarrier READING =
            ANY_FORM.withOptionFlag(label -> false).plus(IcodePassword.READ.present, IcodePassword.WRITE.present);
    private static final LabelCarrier CHANGING = ANY_FORM.withOptionFlag(Label::isTagIt);
    private static final LabelCarrier WRITING = CHANGING.plus(IcodePassword.READ.present, IcodePassword.WRITE.present);
    private static final LabelCarrier TWO_BLOCKS = ANY_FORM.withOption((label, values) -> true);

    static final Field<Number> BLOCK_BYTES = Field.of(
                    "blockBytes", Amount.of(1, TagFields.MAX_BLOCK_BYTES), "The size of the label's blocks.")
            .orElse(4);
    static final Field<byte[]> ONE_BLOCK = Field.of("data", Octets.between(1, TagFields.MAX_BLOCK_BYTES), "One block.");
    static final Field<Boolean> LOCKED = Field.of("locked", Flag.PLAIN, "Whether the block is locked for good.");
    private static final Field<byte[]> PAIR = Field.of("data", Octets.of(2 * TAG_IT_BLOCK_BYTES), "Two blocks.");
    /** As ISO 15693 has it. Whether the reader wants the count so is not sure, so callers count what comes. */
    private static final Part COUNT_LESS_ONE =
            Part.derived(values -> new byte[] {(byte) (values.number(COUNT) - 1)}, COUNT);

    static final Command<Label> READ_BLOCK = READING.row(
                    RrhfWire.READ_BLOCK,
                    "readBlock",
                    Harm.NONE,
                    "Reads one block of a label; with optionFlag, also its lock.")
            .takes(BLOCK_BYTES, BLOCK, Part.unsent(REVERSE))
            .returns(
                    Part.unused(1),
                    Part.when(
                            values -> values.find(OPTION_FLAG).orElse(false),
                            "optionFlag is true",
                            Bits.of(1, LOCKED.bit(0))),
                    ONE_BLOCK)
            .then((label, channel, values, result) -> result.put("data", Hex.format(oneBlock(values))))
            .example(LABEL + ",'block':0}")
            .example(LABEL + ",'block':0,'optionFlag':true}");

    static final Command<Label> WRITE_BLOCK = WRITING.change(
                    RrhfWire.WRITE_BLOCK,
                    "writeBlock",
                    Harm.CHANGES,
                    "Writes one block of a label.",
                    (label, channel, values) ->
                            holds(label, channel, values, oneBlock(values), values.get(ONE_BLOCK).length))
            .takes(
                    Part.derived(values -> new byte[] {(byte) values.get(ONE_BLOCK).length}),
                    BLOCK,
                    Part.derived(LabelCommands::oneBlock, ONE_BLOCK, REVERSE))
            .example(LABEL + ",'block':1,'data':'CAFEF00D'}");

    static final Command<Label> LOCK_BLOCK = WRITING.change(
                    RrhfWire.LOCK_BLOCK,
                    "permalockBlock",
                    Harm.IRREVERSIBLE,
                    "Makes one block of a label read-only for good.",
                    (label, channel, values) -> areLocked(label, channel, values, 1))
            .takes(BLOCK)
            .example(LABEL + ",'block':27}");

    static final Command<Label> READ_BLOCKS = READING.row(
                    RrhfWire.READ_BLOCKS,
                    "readBlocks",
                    Harm.NONE,
                    "Reads blocks of a label in any form of addressing; with optionFlag, also their locks.")
            .takes(BLOCK_BYTES, BLOCK, COUNT_LESS_ONE);

    static final Command<Label> GET_LOCKS = ANY_FORM.row(
                    RrhfWire.GET_LOCKS,
                    "getBlockLocks",
                    Harm.NONE,
                    "Tells which of some blocks of a label are locked for good.")
            .takes(BLOCK, COUNT_LESS_ONE);

    static final Command<Label> WRITE_BLOCKS = WRITING.row(
                    RrhfWire.WRITE_BLOCKS,
                    "writeBlocks",
                    Harm.CHANGES,
                    "Writes blocks of a label in any form of addressing.")
            .takes(
                    BLOCK_BYTES,
                    BLOCK,
                    Part.derived(values -> new byte[] {(byte) (values.get(DATA).length / values.number(BLOCK_BYTES))}),
                    DATA)
            .sentAs(request -> request.withExtraWait(LONGEST_MULTIPLE_WRITE));

    private LabelCommands() {}

    static List<Operation<RrhfDriver>> operations() {
        List<Operation<Label>> all = new ArrayList<>(states());
        all.addAll(List.of(READ_BLOCK, WRITE_BLOCK, LOCK_BLOCK));
        all.addAll(severalBlocks());
        all.addAll(identifiers());
        all.addAll(tagIt());
        return OnTag.each(Label::findAndOpen, all);
    }

    private static List<Operation<Label>> states() {
        return List.of(
                ANY_FORM.row(
                                RrhfWire.SYSTEM_INFORMATION,
                                "getLabelInfo",
                                Harm.NONE,
                                "Tells a label's size, AFI and DSFID.")
                        .returns(Part.unused(1), new SystemInformation())
                        .then((label, channel, values, result) -> {
                            if (!label.isNamed()) {
                                result.put(
                                        "tagId",
                                        label.idOf(values.get(SystemInformation.UID))
                                                .toString());
                            }
                        })
                        .example(LABEL + "}"),
                ADDRESSED
                        .row(0x1003, "selectLabel", Harm.NONE, "Makes a label the one that the form selected reaches.")
                        .example(LABEL + "}"),
                ADDRESSED
                        .row(
                                0x1004,
                                "quietLabel",
                                Harm.CHANGES,
                                "Keeps a label out of inventories until wakeLabel, or until it leaves the field.")
                        .example(LABEL + "}"),
                ANY_FORM.row(0x1005, "wakeLabel", Harm.NONE, "Ends a label's quiet or selected state.")
                        .example(LABEL + "}"));
    }

    /** These three fit their rows to the link, and fetch what a reply lacks. */
    private static List<Operation<Label>> severalBlocks() {
        return List.of(
                inPieces(READING, READ_BLOCKS, List.of(OFFSET, COUNT, BLOCK_BYTES, REVERSE), (memory, arguments) -> {
                            LabelMemory.Blocks blocks = memory.read(
                                    arguments.number(OFFSET),
                                    arguments.number(COUNT),
                                    arguments.find(OPTION_FLAG).orElse(false));
                            Map<String, Object> result = Results.of(
                                    "data",
                                    Hex.format(TagFields.oriented(blocks.data(), memory.blockBytes(), arguments)));
                            blocks.locked().ifPresent(locked -> result.put("lockedBlocks", locked));
                            return result;
                        })
                        .returns("data", "lockedBlocks")
                        .example(LABEL + ",'offset':0,'count':4}"),
                inPieces(
                                WRITING,
                                WRITE_BLOCKS,
                                List.of(OFFSET, DATA, BLOCK_BYTES, REVERSE, VERIFY),
                                (memory, arguments) -> MemoryOperations.write(memory, memory.channel, arguments))
                        .returns("blocks", "verified")
                        .example(LABEL + ",'offset':2,'data':'0102030405060708'}"),
                inPieces(
                                ANY_FORM,
                                GET_LOCKS,
                                List.of(OFFSET, COUNT, BLOCK_BYTES),
                                (memory, arguments) -> Results.of(
                                        "lockedBlocks",
                                        memory.locked(arguments.number(OFFSET), arguments.number(COUNT))))
                        .returns("lockedBlocks")
                        .example(LABEL + ",'offset':0,'count':28}"));
    }

    private static Procedure<Label> inPieces(
            LabelCarrier carrier,
            Command<Label> row,
            List<Field<?>> fields,
            BiFunction<LabelMemory, Values, Map<String, Object>> work) {
        OperationInfo info = row.info();
        return carrier.procedure(row.name(), info.harm(), info.description(), fields, arguments -> {
                    MemoryOperations.requireAddressable(arguments);
                    return (label, channel) -> work.apply(
                            new LabelMemory(label, channel, arguments.number(BLOCK_BYTES), arguments), arguments);
                })
                .sends(row.code());
    }

    private static List<Operation<Label>> identifiers() {
        LabelCarrier afi = CHANGING.plus(IcodePassword.EAS_AFI.present);
        return List.of(
                afi.change(0x100A, "writeAfi", Harm.CHANGES, "Sets a label's application family.", shows(AFI))
                        .takes(AFI)
                        .example(LABEL + ",'afi':'07'}"),
                afi.change(
                                0x100B,
                                "permalockAfi",
                                Harm.IRREVERSIBLE,
                                "Fixes a label's application family for good.",
                                IcodeInformation.shows(IcodeInformation.AFI_LOCKED))
                        .example(LABEL + "}"),
                CHANGING.change(0x100C, "writeDsfid", Harm.CHANGES, "Sets a label's data storage format.", shows(DSFID))
                        .takes(DSFID)
                        .example(LABEL + ",'dsfid':'3E'}"),
                CHANGING.change(
                                0x100D,
                                "permalockDsfid",
                                Harm.IRREVERSIBLE,
                                "Fixes a label's data storage format for good.",
                                IcodeInformation.shows(IcodeInformation.DSFID_LOCKED))
                        .example(LABEL + "}"));
    }

    private static List<Operation<Label>> tagIt() {
        return List.of(
                TWO_BLOCKS
                        .change(
                                0x1201,
                                "writeTwoBlocks",
                                Harm.CHANGES,
                                "Writes an even block of a Tag-it label and the next.",
                                (label, channel, values) ->
                                        holds(label, channel, values, pair(values), TAG_IT_BLOCK_BYTES))
                        .takes(BLOCK, Part.derived(LabelCommands::pair, PAIR, REVERSE))
                        .checks(LabelCommands::requireEvenBlock)
                        .example(TAG_IT + ",'block':2,'data':'0102030405060708'}"),
                TWO_BLOCKS
                        .change(
                                0x1202,
                                "permalockTwoBlocks",
                                Harm.IRREVERSIBLE,
                                "Makes an even block of a Tag-it label and the next read-only for good.",
                                (label, channel, values) -> areLocked(label, channel, values, 2))
                        .takes(BLOCK)
                        .checks(LabelCommands::requireEvenBlock)
                        .example(TAG_IT + ",'block':62}"));
    }

    private static void requireEvenBlock(Values arguments, Terms terms) {
        if (arguments.number(BLOCK) % 2 != 0) {
            throw new IllegalArgumentException("'block' must be even, as a Tag-it label pairs its blocks so");
        }
    }

    private static byte[] oneBlock(Values values) {
        return TagFields.oriented(values.get(ONE_BLOCK), values.get(ONE_BLOCK).length, values);
    }

    private static byte[] pair(Values values) {
        return TagFields.oriented(values.get(PAIR), TAG_IT_BLOCK_BYTES, values);
    }

    private static Optional<Boolean> holds(
            Label label, CommandChannel channel, Values values, byte[] data, int blockBytes) {
        byte[] found = new LabelMemory(label, channel, blockBytes, values)
                .read(values.number(BLOCK), data.length / blockBytes);
        return Optional.of(Arrays.equals(found, data));
    }

    private static Optional<Boolean> areLocked(Label label, CommandChannel channel, Values values, int count) {
        return Optional.of(LabelMemory.of(label, channel, values)
                        .locked(values.number(BLOCK), count)
                        .size()
                == count);
    }

    private static LabelCarrier.ReadBack shows(Field<byte[]> identifier) {
        return (label, channel, values) ->
                SystemInformation.of(label).find(identifier).map(found -> Arrays.equals(found, values.get(identifier)));
    }
}
