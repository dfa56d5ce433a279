package io.github.camelrfid.internal.reader.gen2;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.BANK;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.DATA;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.KILL_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.command.Dialogue;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/**
 * The five operations on a tag that every UHF reader has. A family adds the codes of its commands.
 *
 * @param <D> the driver
 */
public final class Gen2Operations<D> {
    private static final Field<Boolean> VERIFY = Field.of(
                    "verify", Flag.PLAIN, "Whether to check on the tag that it happened.")
            .orElse(true)
            .auxiliary();
    private static final Field<byte[]> NEW_ACCESS_PASSWORD = Field.of(
                    "newAccessPassword", Gen2Fields.PASSWORD, "It opens what is locked. Zeros stand for none.")
            .secret()
            .optional();
    private static final Field<byte[]> NEW_KILL_PASSWORD = Field.of(
                    "newKillPassword", Gen2Fields.PASSWORD, "With zeros, the tag cannot be killed.")
            .secret()
            .optional();
    private static final Field<TagId> PREVIOUS_EPC = Field.of(
            TAG_ID.name(),
            EpcType.OR_EMPTY,
            "The tag's EPC. An empty EPC needs allowUnaddressed, and the tag must be alone in the field.");
    private static final int ACCESS_PASSWORD_WORD = 2;

    private final SingledTag.Finder<D> finder;
    private final Field<Number> offset;
    private final Field<Number> count;
    private final Field<byte[]> data;
    private final long addressableWords;

    /** For a reader whose commands hold the first word in so many bytes. */
    public Gen2Operations(SingledTag.Finder<D> finder, int offsetBytes) {
        this.finder = finder;
        this.offset = Gen2Fields.offset(offsetBytes);
        this.addressableWords = 1L << (Byte.SIZE * offsetBytes);
        int mostWords = (int) Math.min(addressableWords, Gen2Fields.MAX_WORDS);
        this.count = Field.of("count", Amount.of(2, 1, mostWords), "How many words.");
        this.data = Field.of(DATA.name(), Octets.words(mostWords), DATA.description());
    }

    public Procedure<D> read() {
        return new Procedure<D>(
                        "read", Harm.NONE, "Reads words of a tag's memory. The bank reserved needs revealSecrets.")
                .takes(TAG_ID, BANK, offset, count, ACCESS_PASSWORD)
                .returns("tagId", "data")
                .example("{'tagId':'3034257BF7194E4000001A85','bank':'tid','offset':0,'count':6}")
                .plans((arguments, terms) -> {
                    if (Gen2Fields.inReservedBank(arguments)) {
                        terms.requireRevealSecrets("Reading the bank reserved");
                    }
                    long first = firstWord(arguments, arguments.number(count), "count");
                    return onTag(arguments, false, transfer -> {
                        byte[] words = transfer.read(arguments.get(BANK), first, arguments.number(count));
                        return Results.of("tagId", transfer.id().toString(), "data", Hex.format(words));
                    });
                });
    }

    public Procedure<D> write() {
        return new Procedure<D>("write", Harm.CHANGES, "Writes words to the bank user or tid, and reads them back.")
                .takes(TAG_ID, BANK, offset, data, ACCESS_PASSWORD, VERIFY)
                .returns("tagId", "words", "verified")
                .example("{'tagId':'3034257BF7194E4000001A85','bank':'user','offset':0,'data':'CAFEF00D'}")
                .plans((arguments, terms) -> {
                    Bank bank = arguments.get(BANK);
                    if (bank == Bank.RESERVED || bank == Bank.EPC) {
                        throw new IllegalArgumentException("'bank' must be user or tid. For the bank " + bank
                                + ", use the operation " + (bank == Bank.EPC ? "writeEpc" : "setPassword"));
                    }
                    int words = arguments.get(data).length / 2;
                    long first = firstWord(arguments, words, "data");
                    boolean verify = arguments.get(VERIFY);
                    return onTag(arguments, true, transfer -> {
                        transfer.write(bank, first, arguments.get(data), verify);
                        return Results.of("tagId", transfer.id().toString(), "words", words, "verified", verify);
                    });
                });
    }

    private long firstWord(Values arguments, int words, String lengthArgument) {
        long first = arguments.get(offset).longValue();
        if (first + words > addressableWords) {
            throw new IllegalArgumentException("'offset' and '" + lengthArgument + "' reach word " + (first + words - 1)
                    + ", and this reader addresses only the words 0 to " + (addressableWords - 1));
        }
        return first;
    }

    public Procedure<D> writeEpc() {
        return new Procedure<D>(
                        "writeEpc",
                        Harm.CHANGES,
                        "Gives a tag a new EPC, and sees it answer with it. The PC gets the new length and keeps its"
                                + " flags.")
                .takes(PREVIOUS_EPC, NewEpc.FIELD, ACCESS_PASSWORD, VERIFY)
                .returns("tagId", "previousTagId", "verified")
                .example("{'tagId':'3174257BF4499602D2000000','epc':'urn:epc:tag:sgtin-96:1.0614141.812345.7000'}")
                .plans((arguments, terms) -> {
                    if (arguments.get(TAG_ID).length() == 0) {
                        terms.requireAllowUnaddressed("An empty 'tagId'");
                    }
                    return onTag(arguments, true, transfer -> writeEpc(arguments, transfer));
                });
    }

    private static Map<String, Object> writeEpc(Values arguments, Transfer transfer) {
        TagId epc = arguments.get(NewEpc.FIELD).toWrite(transfer);
        transfer.whole(() -> transfer.tag().writeEpc(transfer.password(), epc), "an inventory shows its EPC");
        if (arguments.get(VERIFY)) {
            transfer.verifyEpc(epc);
        }
        return Results.of(
                "tagId", epc.toString(),
                "previousTagId", transfer.id().toString(),
                "verified", arguments.get(VERIFY));
    }

    public Procedure<D> setPassword() {
        return new Procedure<D>(
                        "setPassword",
                        Harm.CHANGES,
                        "Sets a tag's access password, kill password or both, and reads them back. Anyone can read a"
                                + " password until it is locked.")
                .takes(TAG_ID, NEW_ACCESS_PASSWORD, NEW_KILL_PASSWORD, ACCESS_PASSWORD, VERIFY)
                .returns("tagId", "verified")
                .example("{'tagId':'E28068940000502458951234','newAccessPassword':'1A2B3C4D',"
                        + "'newKillPassword':'87654321'}")
                .plans((arguments, terms) -> {
                    byte[] words =
                            Layout.of(NEW_KILL_PASSWORD, NEW_ACCESS_PASSWORD).encode(arguments);
                    if (words.length == 0) {
                        throw new IllegalArgumentException("give 'newAccessPassword', 'newKillPassword' or both, each "
                                + Gen2Fields.PASSWORD.allowed());
                    }
                    int first = arguments.has(NEW_KILL_PASSWORD) ? 0 : ACCESS_PASSWORD_WORD;
                    return onTag(arguments, true, transfer -> {
                        transfer.whole(
                                () -> transfer.tag().write(transfer.password(), Bank.RESERVED, first, words),
                                "keep the old passwords and the new");
                        if (arguments.get(VERIFY)) {
                            byte[] now = arguments.find(NEW_ACCESS_PASSWORD).orElse(transfer.password());
                            transfer.verify(now, Bank.RESERVED, first, words);
                        }
                        return Results.of("tagId", transfer.id().toString(), "verified", arguments.get(VERIFY));
                    });
                });
    }

    public Procedure<D> kill() {
        return new Procedure<D>("kill", Harm.IRREVERSIBLE, "Silences a tag for good, and sees that it is gone.")
                .takes(TAG_ID, KILL_PASSWORD, VERIFY, ACCESS_PASSWORD)
                .returns("tagId", "verified")
                .example("{'tagId':'E28068940000502458951234','killPassword':'87654321'}")
                .plans((arguments, terms) -> {
                    byte[] password = arguments.get(KILL_PASSWORD);
                    if (Arrays.equals(password, new byte[password.length])) {
                        throw new IllegalArgumentException("'killPassword' must not be zero, as no tag takes that."
                                + " Give the tag one with setPassword first");
                    }
                    return onTag(arguments, true, transfer -> {
                        transfer.tag().kill(password);
                        boolean verified = arguments.get(VERIFY) && transfer.verifyKilled();
                        return Results.of("tagId", transfer.id().toString(), "verified", verified);
                    });
                });
    }

    private Dialogue<D> onTag(Values arguments, boolean changing, Function<Transfer, Map<String, Object>> work) {
        TagId id = arguments.get(TAG_ID);
        byte[] password = arguments.get(ACCESS_PASSWORD);
        return (driver, channel) ->
                work.apply(new Transfer(channel, id, finder.find(driver, channel, id, changing, password), password));
    }
}
