package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.ClassicMemory.KEY;
import static io.github.camelrfid.internal.protocol.rrhf.ClassicMemory.KEY_TYPE;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.OPTION_FLAG;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.COUNT;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.DATA;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.OFFSET;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.REVERSE;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.TAG_ID;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.VERIFY;
import static io.github.camelrfid.internal.protocol.rrhf.UltralightMemory.CHIP;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The common operations on a tag's memory, for every kind of tag. */
final class MemoryOperations {
    private static final Field<String> BANK = Field.of(
                    "bank",
                    Choice.of("user"),
                    "HF tags have no banks. It is taken so that one request fits all readers.")
            .optional()
            .auxiliary();

    private MemoryOperations() {}

    static List<Operation<RrhfDriver>> operations() {
        return OnTag.each(MemoryOperations::find, List.of(read(), write(), permalock()));
    }

    private static TagMemory find(OnTag.Visit visit) {
        CommandChannel channel = visit.channel();
        Values arguments = visit.arguments();
        if (TagFields.Uid.LABEL.has(arguments.get(TAG_ID).length())) {
            return LabelMemory.of(Label.findAndOpen(visit), channel, arguments);
        }
        Card card = Card.find(visit);
        Optional<Card.Sak> sak = card.identify();
        Card.Kind kind = sak.map(Card.Sak::kind)
                .orElseGet(() -> CardKinds.test(card, channel, arguments, arguments.number(OFFSET)));
        return switch (kind) {
            case CLASSIC_MINI, CLASSIC_1K, CLASSIC_4K, CLASSIC -> new ClassicMemory(card, channel, kind, arguments);
            case ULTRALIGHT -> new UltralightMemory(card, channel, arguments, sak.isPresent());
            case OTHER ->
                throw RrhfErrors.wouldRefuse(channel, card, "the card has no memory that this reader can reach");
        };
    }

    private static Operation<TagMemory> read() {
        return new Procedure<TagMemory>(
                        "read",
                        Harm.NONE,
                        "Reads blocks of a label, a Mifare Classic or an Ultralight. A sector trailer shows its keys as"
                                + " zeros, unless the URI has revealSecrets.")
                .sends(
                        RrhfWire.SYSTEM_INFORMATION,
                        RrhfWire.READ_BLOCK,
                        RrhfWire.READ_BLOCKS,
                        RrhfWire.AUTHENTICATE,
                        RrhfWire.CLASSIC_READ,
                        RrhfWire.ULTRALIGHT_READ)
                .takes(
                        TAG_ID,
                        OFFSET,
                        COUNT,
                        KEY,
                        KEY_TYPE,
                        CHIP,
                        IcodePassword.READ.present,
                        IcodePassword.WRITE.present,
                        REVERSE,
                        BANK)
                .returns("data", "blockBytes", "keysHiddenIn")
                .example("{'tagId':'E004015012345678','offset':0,'count':4}")
                .example("{'tagId':'E3580128','offset':4,'count':3,'mifareKeySecret':'FFFFFFFFFFFF'}")
                .example("{'tagId':'04A1B2C3D4E580','offset':4,'count':12}")
                .plans((arguments, terms) -> {
                    requireAddressable(arguments);
                    return (memory, channel) -> read(memory, arguments, terms);
                });
    }

    private static Map<String, Object> read(TagMemory memory, Values arguments, Terms terms) {
        int first = arguments.number(OFFSET);
        memory.requireReadable(first, arguments.number(COUNT));
        byte[] data = memory.read(first, arguments.number(COUNT));
        List<Integer> hidden = terms.revealSecrets() ? List.of() : memory.hideKeys(first, data);
        Map<String, Object> result = Results.of(
                "data", Hex.format(TagFields.oriented(data, memory.blockBytes(), arguments)),
                "blockBytes", memory.blockBytes());
        if (!hidden.isEmpty()) {
            result.put("keysHiddenIn", hidden);
        }
        return result;
    }

    private static Operation<TagMemory> write() {
        return new Procedure<TagMemory>(
                        "write",
                        Harm.CHANGES,
                        "Writes blocks of a label, a Mifare Classic or an Ultralight, and reads them back. What would reach"
                                + " a sector trailer or a one-way page is refused whole.")
                .sends(
                        RrhfWire.SYSTEM_INFORMATION,
                        RrhfWire.GET_LOCKS,
                        RrhfWire.WRITE_BLOCK,
                        RrhfWire.WRITE_BLOCKS,
                        RrhfWire.AUTHENTICATE,
                        RrhfWire.CLASSIC_WRITE,
                        RrhfWire.ULTRALIGHT_WRITE)
                .takes(
                        TAG_ID,
                        OFFSET,
                        DATA,
                        KEY,
                        KEY_TYPE,
                        CHIP,
                        IcodePassword.READ.present,
                        IcodePassword.WRITE.present,
                        OPTION_FLAG,
                        REVERSE,
                        VERIFY,
                        BANK)
                .returns("blocks", "verified")
                .example("{'tagId':'E004015012345678','offset':0,'data':'CAFEF00D01020304'}")
                .example("{'tagId':'E3580128','offset':4,'data':'000102030405060708090A0B0C0D0E0F'}")
                .example("{'tagId':'04A1B2C3D4E580','offset':4,'data':'CAFEF00D'}")
                .plans((arguments, terms) -> (memory, channel) -> write(memory, channel, arguments));
    }

    /** Each piece is read back before the next is sent, so that a failure can say how far the write got. */
    static Map<String, Object> write(TagMemory memory, CommandChannel channel, Values arguments) {
        int size = memory.blockBytes();
        int given = arguments.get(DATA).length;
        if (given % size != 0) {
            throw new InvalidRequestException("Invalid request: 'data' must be whole blocks, which have " + size
                    + " bytes on this tag, but it has " + given + " bytes");
        }
        byte[] data = TagFields.oriented(arguments.get(DATA), size, arguments);
        int first = arguments.number(OFFSET);
        int count = given / size;
        memory.requireWritable(first, count);
        for (int done = 0; done < count; done += memory.blocksAtOnce()) {
            int end = Math.min(count, done + memory.blocksAtOnce());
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
                throw Failures.adding(
                        count > 1 ? RrhfErrors.partlyChanged(e) : e,
                        done + " of " + count + " blocks were written for certain, and perhaps " + (end - done)
                                + " more");
            }
        }
        return Results.of("blocks", count, "verified", arguments.get(VERIFY));
    }

    static void verify(TagMemory memory, int first, byte[] expected) {
        int size = memory.blockBytes();
        int at = Arrays.mismatch(expected, Failures.readingBack(() -> memory.read(first, expected.length / size)));
        if (at >= 0) {
            throw memory.differs(first + at / size);
        }
    }

    private static Operation<TagMemory> permalock() {
        Field<Number> offset = Field.of(OFFSET.name(), OFFSET.type(), OFFSET.description());
        Field<Number> count = COUNT.orElse(1);
        return new Procedure<TagMemory>(
                        "permalock",
                        Harm.IRREVERSIBLE,
                        "Makes blocks of a label, or some of an Ultralight's pages 3 to 15, read-only for good.")
                .sends(
                        RrhfWire.SYSTEM_INFORMATION,
                        RrhfWire.GET_LOCKS,
                        RrhfWire.LOCK_BLOCK,
                        RrhfWire.ULTRALIGHT_READ,
                        RrhfWire.ULTRALIGHT_WRITE)
                .takes(
                        TAG_ID,
                        offset,
                        count,
                        IcodePassword.READ.present,
                        IcodePassword.WRITE.present,
                        OPTION_FLAG,
                        VERIFY)
                .returns("blocks", "verified")
                .example("{'tagId':'E004015012345678','offset':24,'count':2}")
                .example("{'tagId':'04A1B2C3D4E580','offset':15}")
                .plans((arguments, terms) -> {
                    requireAddressable(arguments);
                    return (memory, channel) -> {
                        memory.permalock(arguments.number(offset), arguments.number(count), arguments.get(VERIFY));
                        return Results.of("blocks", arguments.number(count), "verified", arguments.get(VERIFY));
                    };
                });
    }

    static void requireAddressable(Values arguments) {
        int last = arguments.number(OFFSET) + arguments.find(COUNT).orElse(1).intValue() - 1;
        if (last >= TagFields.MAX_BLOCKS) {
            throw new IllegalArgumentException("'offset' and 'count' reach block " + last
                    + ", and this reader addresses only the blocks 0 to " + (TagFields.MAX_BLOCKS - 1));
        }
    }
}
