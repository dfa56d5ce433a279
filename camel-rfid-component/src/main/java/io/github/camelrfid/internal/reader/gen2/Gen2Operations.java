package io.github.camelrfid.internal.reader.gen2;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.BANK;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.DATA;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.KILL_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.WRITE_BANK;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.ReaderTask;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/**
 * Creates the tag operations that every UHF protocol has: read, write, writeEpc, setPassword and kill. Each protocol
 * adds the codes of its commands.
 *
 * @param <D> the driver type
 */
public final class Gen2Operations<D> {
    private static final FieldSpec<Boolean> VERIFY = FieldSpec.of(
                    "verify", BooleanType.PLAIN, "Whether to check the result on the tag afterwards.")
            .withDefault(true)
            .auxiliary();
    private static final FieldSpec<byte[]> NEW_ACCESS_PASSWORD = FieldSpec.of(
                    "newAccessPassword",
                    Gen2Fields.PASSWORD,
                    "The new access password, which gives access to locked memory. All zeros means no password.")
            .secret()
            .optional();
    private static final FieldSpec<byte[]> NEW_KILL_PASSWORD = FieldSpec.of(
                    "newKillPassword",
                    Gen2Fields.PASSWORD,
                    "The new kill password. A tag whose kill password is all zeros cannot be killed.")
            .secret()
            .optional();
    private static final FieldSpec<byte[]> AFI = FieldSpec.of(
                    "afi",
                    BytesType.of(1),
                    "The application family identifier of an ISO-numbered tag. If it is given, the PC marks the new id as"
                            + " an ISO identifier with this AFI.")
            .optional();
    private static final int ACCESS_PASSWORD_WORD = 2;

    private final TagSelection<D, ?> selection;
    private final FieldSpec<Number> offset;
    private final FieldSpec<Number> count;
    private final FieldSpec<byte[]> data;
    private final long addressableWords;

    /** Creates the operations for a protocol whose commands encode the word offset in {@code offsetBytes} bytes. */
    public Gen2Operations(TagSelection<D, ?> selection, int offsetBytes) {
        this.selection = selection;
        this.offset = Gen2Fields.offset(offsetBytes);
        this.addressableWords = 1L << (Byte.SIZE * offsetBytes);
        int maxWords = (int) Math.min(addressableWords, Gen2Fields.MAX_WORDS);
        this.count = FieldSpec.of("count", NumberType.of(2, 1, maxWords), "The number of 16-bit words to read.");
        this.data = FieldSpec.of(DATA.name(), BytesType.words(maxWords), DATA.description());
    }

    public CompositeOperation<D> read() {
        return new CompositeOperation<D>(
                        "read",
                        Harm.NONE,
                        "Reads words from a tag's memory. Reading the reserved bank requires revealSecrets.")
                .takes(selection.arguments(BANK, offset, count, ACCESS_PASSWORD))
                .returns(selection.results("data"))
                .example("{'tagId':'3034257BF7194E4000001A85','bank':'tid','offset':0,'count':6}")
                .preparedBy((arguments, context) -> {
                    if (Gen2Fields.isReservedBank(arguments)) {
                        context.requireRevealSecrets("Reading the reserved bank");
                    }
                    long first = firstWord(arguments, arguments.getInt(count), "count");
                    return onTag(arguments, false, transfer -> {
                        byte[] words = transfer.read(arguments.get(BANK), first, arguments.getInt(count));
                        return ResultMaps.of("tagId", transfer.id().toString(), "data", Hex.format(words));
                    });
                });
    }

    public CompositeOperation<D> write() {
        return new CompositeOperation<D>(
                        "write", Harm.CHANGES, "Writes words to a tag's user or tid bank, and reads them back.")
                .takes(selection.arguments(WRITE_BANK, offset, data, ACCESS_PASSWORD, VERIFY))
                .returns(selection.results("words", "verified"))
                .example("{'tagId':'3034257BF7194E4000001A85','bank':'user','offset':0,'data':'CAFEF00D'}")
                .preparedBy((arguments, context) -> {
                    MemoryBank bank = arguments.get(WRITE_BANK);
                    if (bank == MemoryBank.RESERVED || bank == MemoryBank.EPC) {
                        throw new IllegalArgumentException("'bank' must be user or tid. For the " + bank
                                + " bank, use the operation " + (bank == MemoryBank.EPC ? "writeEpc" : "setPassword"));
                    }
                    int words = arguments.get(data).length / 2;
                    long first = firstWord(arguments, words, "data");
                    boolean verify = arguments.get(VERIFY);
                    return onTag(arguments, true, transfer -> {
                        transfer.write(bank, first, arguments.get(data), verify);
                        return ResultMaps.of("tagId", transfer.id().toString(), "words", words, "verified", verify);
                    });
                });
    }

    private long firstWord(FieldValues arguments, int words, String lengthArgument) {
        long first = arguments.get(offset).longValue();
        if (first + words > addressableWords) {
            throw new IllegalArgumentException("'offset' and '" + lengthArgument + "' reach word " + (first + words - 1)
                    + ", and this reader addresses only the words 0 to " + (addressableWords - 1));
        }
        return first;
    }

    public CompositeOperation<D> writeEpc() {
        return new CompositeOperation<D>(
                        "writeEpc",
                        Harm.CHANGES,
                        "Writes a new EPC to a tag, and checks that an inventory shows the new EPC. The length"
                                + " in the tag's PC word is updated, and the PC's flags are kept unless afi is given.")
                .takes(selection.argumentsForBlankTag(
                        EpcArgument.FIELD,
                        EpcArgument.PREFIX_LENGTH,
                        EpcArgument.SCHEME,
                        EpcArgument.FILTER,
                        AFI,
                        ACCESS_PASSWORD,
                        VERIFY))
                .returns(selection.results("previousTagId", "verified", "warning"))
                .example("{'tagId':'3174257BF4499602D2000000','epc':'urn:epc:tag:sgtin-96:1.0614141.812345.7000'}")
                .preparedBy((arguments, context) -> {
                    EpcArgument epc = EpcArgument.of(arguments);
                    if (arguments.has(AFI) && epc.meantAsGs1()) {
                        throw new IllegalArgumentException("'afi' marks the id as an ISO identifier, but 'epc' is a GS1"
                                + " identity. Leave out 'afi', or give 'epc' in hex");
                    }
                    return selection.onTagOrBlankTag(
                            arguments,
                            context,
                            (channel, tag) -> writeEpc(epc, arguments, transfer(channel, tag, arguments)));
                });
    }

    private static Map<String, Object> writeEpc(EpcArgument given, FieldValues arguments, TagMemoryTransfer transfer) {
        TagId epc = given.validateFor(transfer);
        Integer afi = arguments.find(AFI).map(bytes -> bytes[0] & 0xFF).orElse(null);
        transfer.withPartialWriteWarning(
                afi == null
                        ? () -> transfer.tag().writeEpc(transfer.password(), epc)
                        : () -> transfer.writeIsoEpc(epc, afi),
                "run an inventory to see its EPC");
        if (arguments.get(VERIFY)) {
            transfer.verifyEpc(epc, afi);
        }
        Map<String, Object> result = ResultMaps.of(
                "tagId", epc.toString(),
                "previousTagId", transfer.id().toString(),
                "verified", arguments.get(VERIFY));
        given.warning().ifPresent(warning -> result.put("warning", warning));
        return result;
    }

    public CompositeOperation<D> setPassword() {
        return new CompositeOperation<D>(
                        "setPassword",
                        Harm.CHANGES,
                        "Sets a tag's access password, kill password or both, and reads them back. Anyone can read a"
                                + " password until it is locked.")
                .takes(selection.arguments(NEW_ACCESS_PASSWORD, NEW_KILL_PASSWORD, ACCESS_PASSWORD, VERIFY))
                .returns(selection.results("verified"))
                .example("{'tagId':'E28068940000502458951234','newAccessPassword':'1A2B3C4D',"
                        + "'newKillPassword':'87654321'}")
                .preparedBy((arguments, context) -> {
                    byte[] words = MessageLayout.of(NEW_KILL_PASSWORD, NEW_ACCESS_PASSWORD)
                            .encode(arguments);
                    if (words.length == 0) {
                        throw new IllegalArgumentException("give 'newAccessPassword', 'newKillPassword' or both, each "
                                + Gen2Fields.PASSWORD.allowed());
                    }
                    int first = arguments.has(NEW_KILL_PASSWORD) ? 0 : ACCESS_PASSWORD_WORD;
                    return onTag(arguments, true, transfer -> {
                        transfer.withPartialWriteWarning(
                                () -> transfer.tag().write(transfer.password(), MemoryBank.RESERVED, first, words),
                                "keep both the old and the new passwords");
                        if (arguments.get(VERIFY)) {
                            byte[] currentPassword =
                                    arguments.find(NEW_ACCESS_PASSWORD).orElse(transfer.password());
                            transfer.verify(currentPassword, MemoryBank.RESERVED, first, words);
                        }
                        return ResultMaps.of("tagId", transfer.id().toString(), "verified", arguments.get(VERIFY));
                    });
                });
    }

    public CompositeOperation<D> kill() {
        return new CompositeOperation<D>(
                        "kill", Harm.IRREVERSIBLE, "Disables a tag permanently, and checks that it no longer answers.")
                .takes(selection.arguments(KILL_PASSWORD, VERIFY, ACCESS_PASSWORD))
                .returns(selection.results("verified"))
                .example("{'tagId':'E28068940000502458951234','killPassword':'87654321'}")
                .preparedBy((arguments, context) -> {
                    byte[] password = arguments.get(KILL_PASSWORD);
                    if (Arrays.equals(password, new byte[password.length])) {
                        throw new IllegalArgumentException(
                                "'killPassword' must not be zero, because tags refuse a zero kill password. Set a kill"
                                        + " password with setPassword first");
                    }
                    return onTag(arguments, true, transfer -> {
                        transfer.tag().kill(password);
                        boolean verified = arguments.get(VERIFY) && transfer.verifyKilled();
                        return ResultMaps.of("tagId", transfer.id().toString(), "verified", verified);
                    });
                });
    }

    private ReaderTask<D> onTag(
            FieldValues arguments, boolean changing, Function<TagMemoryTransfer, Map<String, Object>> work) {
        return selection.onTag(arguments, changing, (channel, tag) -> work.apply(transfer(channel, tag, arguments)));
    }

    private static TagMemoryTransfer transfer(CommandChannel channel, Gen2TagAccess tag, FieldValues arguments) {
        return new TagMemoryTransfer(channel, tag.id(), tag, arguments.get(ACCESS_PASSWORD));
    }
}
