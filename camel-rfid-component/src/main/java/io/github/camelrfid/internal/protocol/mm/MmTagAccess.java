package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.gen2.Gen2Encoding.PC_WORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.BANK;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.DATA;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.EPC;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.KILL_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.WORDS;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.memoryRange;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.reader.gen2.Gen2Fields;
import io.github.camelrfid.internal.reader.gen2.Gen2LockOperations.Action;
import io.github.camelrfid.internal.reader.gen2.Gen2LockOperations.Area;
import io.github.camelrfid.internal.reader.gen2.Gen2TagAccess;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Sends commands to the tag that passes the reader's EPC filter. The commands themselves do not name a tag, so this
 * class checks the EPC in each reply.
 *
 * @param found the latest read of the tag
 * @param trustCount whether to rely on the tag count with which the reader ends an inventory. If true, an inventory is
 *     incomplete when fewer tags were received
 */
record MmTagAccess(
        MmDriver driver, CommandChannel channel, TagRead found, List<TagRead> searchReads, boolean trustCount)
        implements Gen2TagAccess {

    /** The largest number of words that the radio chip writes with one command. */
    private static final int MAX_WORDS = 32;

    private static final int EPC_WORD = 2;

    private static final int WRITE_HEADER_BYTES = 7;

    // In the Gen2 Lock command, each lockable memory area has two action bits: "needs the password" and "permanent".
    // Each action bit has a mask bit, ten positions higher, that says whether to apply it.
    private static final int NEEDS_PASSWORD = 0b10;
    private static final int PERMANENT = 0b01;
    private static final int MASK_SHIFT = 10;

    private static final FieldSpec<Number> OFFSET = Gen2Fields.offset(1);

    private static final FieldSpec<Number> PAYLOAD =
            FieldSpec.of("payload", NumberType.of(3, 0, 0xF_FFFF), "The 20 bits of a Gen2 Lock command.");

    private static final SingleCommandOperation<MmDriver> READ = command(MmCodec.READ_TAG, "to read", Harm.NONE)
            .takes(ACCESS_PASSWORD, BANK, OFFSET, WORDS)
            .returns(DATA)
            .secretWhen(Gen2Fields::isReservedBank);
    private static final SingleCommandOperation<MmDriver> WRITE = command(MmCodec.WRITE_TAG, "to write", Harm.CHANGES)
            .takes(ACCESS_PASSWORD, BANK, OFFSET, WORDS, DATA)
            .secretWhen(Gen2Fields::isReservedBank);
    private static final SingleCommandOperation<MmDriver> LOCK =
            command(MmCodec.LOCK_TAG, "to change the locks of", Harm.CHANGES).takes(ACCESS_PASSWORD, PAYLOAD);
    private static final SingleCommandOperation<MmDriver> KILL =
            command(MmCodec.KILL_TAG, "to kill", Harm.IRREVERSIBLE).takes(KILL_PASSWORD, MessageSegment.fixed(0));
    private static final SingleCommandOperation<MmDriver> MARK =
            command(MmCodec.MARK_TAG, "to mark", Harm.IRREVERSIBLE).takes(ACCESS_PASSWORD);

    private static SingleCommandOperation<MmDriver> command(int code, String action, Harm harm) {
        return new SingleCommandOperation<>(MmTagAccess::sendCommand, code, action, harm, "");
    }

    /**
     * Sends the command, and checks which tag answered. If the reply starts with that tag's antenna, PC and EPC, they
     * are removed from the returned frame.
     */
    private static Frame sendCommand(
            MmDriver driver, CommandChannel channel, Request request, String action, FieldValues arguments) {
        TagId id = arguments.get(TAG_ID);
        Frame reply = sendToTag(channel, request, action, id);
        byte[] data = reply.data();
        boolean reading = request.code() == MmCodec.READ_TAG;
        if (!reading && data.length < MmTagDecoder.EPC_START) {
            return reply;
        }
        TagRead answering = decodeAnsweringTag(channel, reply);
        // The reply to writeEpc names the tag by its old EPC. Accept the new EPC too, in case some reader model reports
        // that one.
        if (!answering.tagId().equals(id) && !arguments.find(EPC).equals(Optional.of(answering.tagId()))) {
            String message = "The " + channel.session() + " was asked " + action + " the tag " + TagSearch.describe(id)
                    + ", but the tag " + TagSearch.describe(answering.tagId()) + " answered";
            throw reading
                    ? new TagNotFoundException(message + " in its place")
                    : new VerificationFailedException(message + ", and may have been changed in its place");
        }
        byte[] rest = Arrays.copyOfRange(
                data, MmTagDecoder.EPC_START + Gen2Encoding.epcBytes(requireNonNull(answering.pc())), data.length);
        if (reading && rest.length != 2 * arguments.getInt(WORDS)) {
            throw channel.malformedReplyFailure(reply);
        }
        return new Frame(reply.address(), reply.code(), reply.status(), rest, reply.raw());
    }

    /**
     * Sends a command to a tag. A read is retried if no tag answered, and other commands are never retried. Nothing is
     * retried after the wrong tag has answered. A successful retry would hide that a later write, lock or kill could
     * reach that tag too.
     */
    private static Frame sendToTag(CommandChannel channel, Request request, String action, TagId id) {
        return request.code() == MmCodec.READ_TAG
                ? TagSearch.retryRead(() -> sendOnce(channel, request, action, id), () -> {})
                : sendOnce(channel, request, action, id);
    }

    private static Frame sendOnce(CommandChannel channel, Request request, String action, TagId id) {
        Frame reply = channel.send(request);
        if (MmErrors.isNoTag(reply)) {
            throw TagSearch.noResponse(channel.session(), id, Hex.ofByte(reply.dataByte(0)));
        }
        return MmErrors.requireSuccess(channel.session(), action + " the tag " + TagSearch.describe(id), reply);
    }

    /**
     * Returns the EPC of the tag that the reader's EPC filter selects. To find that tag, this method reads a PC word
     * and checks which tag answers.
     *
     * <p>If the tag rejects the password, the read is repeated without one. The password may have been rejected because
     * the wrong tag answered. Or the operation may be a kill, which works without the correct access password.
     */
    TagId trialRead(byte[] password) {
        byte[] none = new byte[password.length];
        try {
            return readAnsweringTag(password);
        } catch (RefusedException e) {
            if (Arrays.equals(password, none)) {
                throw e;
            }
            return trialRead(none);
        }
    }

    private TagId readAnsweringTag(byte[] password) {
        FieldValues pc = memoryRange(FieldValues.NONE, password, MemoryBank.EPC, PC_WORD, 1);
        return decodeAnsweringTag(channel, sendToTag(channel, READ.encode(pc), READ.name(), found.tagId()))
                .tagId();
    }

    private static TagRead decodeAnsweringTag(CommandChannel channel, Frame reply) {
        return Optional.ofNullable(MmTagDecoder.decode(reply.data()))
                .orElseThrow(() -> channel.malformedReplyFailure(reply));
    }

    @Override
    public TagId id() {
        return found.tagId();
    }

    @Override
    public InventoryResult inventory() {
        return driver.runRound(channel).asInventory(trustCount);
    }

    /** On USB, the request and the reply must each fit into one HID report. */
    @Override
    public int maxWordsPerCommand() {
        int xpcBytes = found.xpc() == null ? 0 : Gen2Encoding.MAX_XPC_BYTES;
        int overheadBytes = Math.max(
                WRITE_HEADER_BYTES,
                MmTagDecoder.EPC_START + xpcBytes + found.tagId().length());
        return Math.min(MAX_WORDS, (MmCodec.maxDataBytes(channel.session()) - overheadBytes) / 2);
    }

    @Override
    public byte[] read(byte[] password, MemoryBank bank, long offset, int words) {
        FieldValues range = memoryRange(tagValues(), password, bank, offset, words);
        return READ.send(driver, channel, range).get(DATA);
    }

    @Override
    public void write(byte[] password, MemoryBank bank, long offset, byte[] data) {
        WRITE.send(
                driver,
                channel,
                memoryRange(tagValues(), password, bank, offset, data.length / 2)
                        .with(DATA, data));
    }

    /**
     * Writes the new EPC with a single command, together with the PC word if the length changes. A second command could
     * not reach the tag, because a partly written EPC no longer passes the reader's EPC filter.
     */
    @Override
    public void writeEpc(byte[] password, TagId epc) {
        if (epc.length() == found.tagId().length()) {
            writeEpcWords(password, EPC_WORD, epc.bytes(), epc);
        } else {
            writePcAndEpc(password, Gen2Encoding.pcWithLength(storedPc(password), epc.length()), epc);
        }
    }

    @Override
    public void writePcAndEpc(byte[] password, int pc, TagId epc) {
        writeEpcWords(password, PC_WORD, Gen2Encoding.pcAndEpc(pc, epc), epc);
    }

    private void writeEpcWords(byte[] password, int offset, byte[] data, TagId epc) {
        MmCodec.requireFitsInFrame(channel.session(), "'epc'", WRITE_HEADER_BYTES + data.length);
        FieldValues range = memoryRange(tagValues(), password, MemoryBank.EPC, offset, data.length / 2);
        WRITE.send(driver, channel, range.with(DATA, data).with(EPC, epc));
    }

    /**
     * Returns the protocol control word (PC) as it is stored in the tag. A tag with extended PC (XPC) words reports a
     * different PC in inventories than it stores, so for such a tag the word is read from its memory.
     */
    private int storedPc(byte[] password) {
        return found.xpc() == null
                ? requireNonNull(found.pc())
                : BigEndian.word(read(password, MemoryBank.EPC, PC_WORD, 1), 0);
    }

    @Override
    public void kill(byte[] password) {
        KILL.send(driver, channel, tagValues().with(KILL_PASSWORD, password));
    }

    /**
     * Sends a Gen2 Lock command for the given areas. Only a permanent lock or unlock changes an area's permalock bit.
     * For the other actions, the command's mask leaves that bit out.
     */
    void lock(byte[] password, List<Area> areas, Action action) {
        int maskAndAction = switch (action) {
            case LOCK -> NEEDS_PASSWORD << MASK_SHIFT | NEEDS_PASSWORD;
            case UNLOCK -> NEEDS_PASSWORD << MASK_SHIFT;
            case LOCK_PERMANENTLY -> (NEEDS_PASSWORD | PERMANENT) << MASK_SHIFT | NEEDS_PASSWORD | PERMANENT;
            case UNLOCK_PERMANENTLY -> (NEEDS_PASSWORD | PERMANENT) << MASK_SHIFT | PERMANENT;
        };
        int payload = 0;
        for (Area area : areas) {
            payload |= maskAndAction << (2 * (Area.USER.number() - area.number()));
        }
        LOCK.send(driver, channel, tagValues().with(ACCESS_PASSWORD, password).with(PAYLOAD, payload));
    }

    void mark(byte[] password) {
        MARK.send(driver, channel, tagValues().with(ACCESS_PASSWORD, password));
    }

    private FieldValues tagValues() {
        return FieldValues.of(TAG_ID, found.tagId());
    }
}
