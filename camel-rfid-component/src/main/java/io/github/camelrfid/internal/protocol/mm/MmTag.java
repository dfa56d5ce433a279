package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.BANK;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.DATA;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.EPC;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.KILL_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.WORDS;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.place;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Unsigned;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.reader.gen2.Bank;
import io.github.camelrfid.internal.reader.gen2.Gen2;
import io.github.camelrfid.internal.reader.gen2.Gen2Fields;
import io.github.camelrfid.internal.reader.gen2.SingledTag;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A tag that the reader's match has singled out. The commands name no tag, so each reply is checked for whose it is.
 *
 * @param heedCount whether this reader's closing count tells of a lost frame
 */
record MmTag(MmDriver driver, CommandChannel channel, TagRead found, List<TagRead> seenBefore, boolean heedCount)
        implements SingledTag {

    /** The most that the radio chip writes at once. */
    private static final int MOST_WORDS = 32;

    private static final int PC_WORD = 1;
    private static final int EPC_WORD = 2;

    private static final int PASSWORD_AND_PLACE = 7;

    private static final Field<Number> OFFSET = Gen2Fields.offset(1);

    private static final Field<Number> PAYLOAD = Field.of("payload", Amount.of(3, 0, 0xF_FFFF), "Gen2's 20 bits.");

    private static final Command<MmDriver> READ = row(MmWire.READ_TAG, "to read", Harm.NONE)
            .takes(ACCESS_PASSWORD, BANK, OFFSET, WORDS)
            .returns(DATA)
            .secretWhen(Gen2Fields::inReservedBank);
    private static final Command<MmDriver> WRITE = row(MmWire.WRITE_TAG, "to write", Harm.CHANGES)
            .takes(ACCESS_PASSWORD, BANK, OFFSET, WORDS, DATA)
            .secretWhen(Gen2Fields::inReservedBank);
    private static final Command<MmDriver> LOCK =
            row(MmWire.LOCK_TAG, "to change the locks of", Harm.CHANGES).takes(ACCESS_PASSWORD, PAYLOAD);
    private static final Command<MmDriver> KILL =
            row(MmWire.KILL_TAG, "to kill", Harm.IRREVERSIBLE).takes(KILL_PASSWORD, Part.fixed(0));
    private static final Command<MmDriver> MARK =
            row(MmWire.MARK_TAG, "to mark", Harm.IRREVERSIBLE).takes(ACCESS_PASSWORD);

    private static Command<MmDriver> row(int code, String what, Harm harm) {
        return new Command<>(MmTag::carry, code, what, harm, "");
    }

    /** Gives what follows the tag's own bytes in the reply. */
    private static Frame carry(
            MmDriver driver, CommandChannel channel, Request request, String what, Values arguments) {
        TagId id = arguments.get(TAG_ID);
        Frame reply = ask(channel, request, what, id);
        byte[] data = reply.data();
        boolean reading = request.code() == MmWire.READ_TAG;
        if (!reading && data.length < MmRecord.EPC_START) {
            return reply;
        }
        TagRead answering = MmRecord.decode(data);
        if (answering == null) {
            throw channel.malformedReplyFailure(reply);
        }
        // A write answers with the EPC as it was before; a model that gives the new one is as good.
        if (!answering.tagId().equals(id) && !arguments.find(EPC).equals(Optional.of(answering.tagId()))) {
            String stranger = "The " + channel.session() + " was " + what + " the tag " + TagSearch.describe(id)
                    + ", but the tag " + TagSearch.describe(answering.tagId()) + " answered";
            throw reading
                    ? new TagNotFoundException(stranger + " in its place")
                    : new VerificationFailedException(stranger + ", and may have been changed in its place");
        }
        byte[] rest = Arrays.copyOfRange(
                data, MmRecord.EPC_START + Gen2.epcBytes(requireNonNull(answering.pc())), data.length);
        if (reading && rest.length != 2 * arguments.number(WORDS)) {
            throw channel.malformedReplyFailure(reply);
        }
        return new Frame(reply.address(), reply.code(), reply.status(), rest, reply.raw());
    }

    private static Frame ask(CommandChannel channel, Request request, String what, TagId id) {
        Frame reply = channel.send(request);
        if (MmErrors.isNoTag(reply)) {
            throw TagSearch.lost(channel.session(), id, Hex.ofByte(reply.dataByte(0)));
        }
        return MmErrors.accepted(channel.session(), what + " the tag " + TagSearch.describe(id), reply);
    }

    /**
     * Reads the PC word, and returns the EPC of the tag that answered. If the password is refused, the read is repeated
     * without a password: the refusal may come from another tag, and a kill does not need the access password.
     */
    TagId trialRead(byte[] password) {
        byte[] none = new byte[password.length];
        try {
            return TagSearch.retryRead(() -> readAnsweringTag(password), () -> {});
        } catch (RefusedException e) {
            if (Arrays.equals(password, none)) {
                throw e;
            }
            return trialRead(none);
        }
    }

    private TagId readAnsweringTag(byte[] password) {
        Values pc = place(Values.NONE, password, Bank.EPC, PC_WORD, 1);
        Frame reply = ask(channel, READ.encode(pc), READ.name(), found.tagId());
        TagRead answering = MmRecord.decode(reply.data());
        if (answering == null) {
            throw channel.malformedReplyFailure(reply);
        }
        return answering.tagId();
    }

    @Override
    public InventoryResult look() {
        return driver.round(channel).asInventory(heedCount);
    }

    /** A USB report is the limit where there is one. */
    @Override
    public int wordsAtOnce() {
        int xpcBytes = found.xpc() == null ? 0 : Gen2.MAX_XPC_BYTES;
        int besideData = Math.max(
                PASSWORD_AND_PLACE,
                MmRecord.EPC_START + xpcBytes + found.tagId().length());
        return Math.min(MOST_WORDS, (MmWire.mostData(channel.session()) - besideData) / 2);
    }

    @Override
    public byte[] read(byte[] password, Bank bank, long offset, int words) {
        Values place = place(name(), password, bank, offset, words);
        return TagSearch.retryRead(() -> READ.send(driver, channel, place).get(DATA), () -> {});
    }

    @Override
    public void write(byte[] password, Bank bank, long offset, byte[] data) {
        WRITE.send(
                driver,
                channel,
                place(name(), password, bank, offset, data.length / 2).with(DATA, data));
    }

    /** All goes in one command, as the match no longer fits once a word has changed. */
    @Override
    public void writeEpc(byte[] password, TagId epc) {
        boolean sameLength = epc.length() == found.tagId().length();
        ByteBuffer words = ByteBuffer.allocate(epc.length() + (sameLength ? 0 : 2));
        if (!sameLength) {
            words.putShort((short) Gen2.pcWithLength(storedPc(password), epc.length()));
        }
        byte[] data = words.put(epc.bytes()).array();
        MmWire.requireRoom(channel.session(), "'epc'", PASSWORD_AND_PLACE + data.length);
        Values place = place(name(), password, Bank.EPC, sameLength ? EPC_WORD : PC_WORD, data.length / 2);
        WRITE.send(driver, channel, place.with(DATA, data).with(EPC, epc));
    }

    /** A tag with XPC words sends a PC that differs from the stored PC, so the stored PC is read from its memory. */
    private int storedPc(byte[] password) {
        return found.xpc() == null
                ? requireNonNull(found.pc())
                : Unsigned.word(read(password, Bank.EPC, PC_WORD, 1), 0);
    }

    @Override
    public void kill(byte[] password) {
        KILL.send(driver, channel, name().with(KILL_PASSWORD, password));
    }

    void lock(byte[] password, int payload) {
        LOCK.send(driver, channel, name().with(ACCESS_PASSWORD, password).with(PAYLOAD, payload));
    }

    void mark(byte[] password) {
        MARK.send(driver, channel, name().with(ACCESS_PASSWORD, password));
    }

    private Values name() {
        return Values.of(TAG_ID, found.tagId());
    }
}
