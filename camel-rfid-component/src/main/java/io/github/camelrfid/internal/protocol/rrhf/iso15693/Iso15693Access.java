package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.ISO15693_ID;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.driver.UidByteOrder;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ISO 15693 label of one operation, or whichever labels answer a request that names none. */
public final class Iso15693Access {
    public static final int HIGH_DATA_RATE = 0x02;

    private static final int OPTION = 0x40;
    private static final int NXP = 0x04;
    private static final int TEXAS_INSTRUMENTS = 0x07;
    /** A label in the field can miss a round. */
    private static final int INVENTORY_ATTEMPTS = 2;
    /** Their replies begin with the label's own flags, whose lowest bit says that an error follows in place of data. */
    private static final Set<Integer> FLAGGED_REPLIES =
            Set.of(RrhfCodec.READ_BLOCK, RrhfCodec.READ_BLOCKS, RrhfCodec.SYSTEM_INFORMATION, RrhfCodec.GET_LOCKS);
    /** After a wrong password an ICODE label answers nothing, so its absence does not show that it has left. */
    private static final Set<Integer> PASSWORD_CHECKS =
            Set.of(RrhfCodec.PRESENT_PASSWORD, RrhfCodec.DESTROY, RrhfCodec.ENABLE_PRIVACY);

    /** The ISO 15693 commands that change no label. */
    public static final Set<Integer> QUERIES = Set.of(
            0x1001, 0x1002, 0x1003, 0x1005, 0x1006, 0x1009, 0x100E, 0x100F, 0x1101, 0x1105, 0x1112, 0x1114, 0x1F01);

    /** Tag-it's commands that write and lock a pair of blocks. */
    private static final Set<Integer> TWO_BLOCK_CHANGES = Set.of(0x1201, 0x1202);

    /** Its system information, which some labels lack, and its first block. */
    private static final List<Request> PRESENCE_CHECKS =
            List.of(Request.of(RrhfCodec.SYSTEM_INFORMATION), Request.of(RrhfCodec.READ_BLOCK, (byte) 4, (byte) 0));

    private final RrhfDriver driver;
    private final CommandChannel channel;
    private final AddressingMode addressing;
    private final @Nullable TagId id;
    private byte[] uidOnWire = {};
    private int lastCode = Frame.NONE;

    private Iso15693Access(RrhfDriver driver, CommandChannel channel, AddressingMode addressing, @Nullable TagId id) {
        this.driver = driver;
        this.channel = channel;
        this.addressing = addressing;
        this.id = id;
    }

    /** Makes sure that a named label is there. */
    static Iso15693Access find(HfTagOperation.Invocation invocation) {
        FieldValues arguments = invocation.arguments();
        Iso15693Access tag = new Iso15693Access(
                invocation.driver(),
                invocation.channel(),
                arguments.get(AddressingMode.FIELD),
                arguments.find(ISO15693_ID).orElse(null));
        if (tag.isAddressed() && !tag.isPresent()) {
            throw RrhfErrors.tagNotFound(invocation.channel(), tag);
        }
        return tag;
    }

    /** Also presents those of the arguments' passwords that open something. */
    public static Iso15693Access findAndPresentPasswords(HfTagOperation.Invocation invocation) {
        Iso15693Access tag = find(invocation);
        IcodePassword.ACCESS_PASSWORDS.forEach(which ->
                IcodePasswordOperations.presentIfGiven(tag, invocation.channel(), which, invocation.arguments()));
        return tag;
    }

    boolean isAddressed() {
        return id != null;
    }

    /** Whether the named label answers. It learns on the way how the reader spells the UID. */
    boolean isPresent() {
        TagId wanted = requireNonNull(id);
        for (int round = 0; round < INVENTORY_ATTEMPTS; round++) {
            if (driver.inventoryIso15693(channel).tags().stream()
                    .anyMatch(read -> read.tagId().equals(wanted))) {
                uidOnWire = driver.uidOrder.encode(wanted);
                return true;
            }
        }
        // A quiet label is in no inventory, but answers to its UID.
        for (byte[] spelling : driver.uidOrder.candidateEncodings(wanted)) {
            uidOnWire = spelling;
            if (PRESENCE_CHECKS.stream()
                    .anyMatch(question -> sendOptional(question, false).isPresent())) {
                return idOf(spelling).equals(wanted);
            }
        }
        return false;
    }

    /** The id of a UID as the reader gave it. */
    TagId idOf(byte[] uid) {
        return driver.uidOrder.decode(uid, 0).get(0);
    }

    /** Whether a UID in a reply is this label's, either way round. */
    boolean matchesUid(byte[] uid) {
        return id == null || Arrays.equals(uid, uidOnWire) || Arrays.equals(UidByteOrder.reverse(uid), uidOnWire);
    }

    /** Tag-it labels write and lock only with the option flag. */
    boolean isTagIt() {
        return id != null && id.bytes()[1] == TEXAS_INSTRUMENTS;
    }

    boolean mayBeIcode() {
        return id == null || id.bytes()[1] == NXP;
    }

    /** The request, with flags and UID before its data. */
    Request withAddress(Request request, boolean option) {
        return request.withData(ByteBuffer.allocate(1 + uidOnWire.length + request.data().length)
                .put((byte) (HIGH_DATA_RATE | addressing.flag | (option ? OPTION : 0)))
                .put(uidOnWire)
                .put(request.data())
                .array());
    }

    /** Sends a change once. Any other request is repeated if it fails, because the label's reply may have been missed. */
    Frame send(Request request, boolean option) {
        Frame reply = sendOnce(request, option);
        for (int attempt = 1;
                attempt < RrhfErrors.READ_ATTEMPTS && !isSuccess(reply) && mayRepeat(request);
                attempt++) {
            reply = sendOnce(request, option);
        }
        return reply;
    }

    private Frame sendOnce(Request request, boolean option) {
        probeIfSameCommand(request);
        return channel.send(withAddress(request, option));
    }

    /** A wrong password silences a label. A password is therefore presented again only to a label that still answers. */
    private boolean mayRepeat(Request request) {
        return QUERIES.contains(request.code())
                || (request.code() == RrhfCodec.PRESENT_PASSWORD && isAddressed() && isPresent());
    }

    /** A reply does not name its blocks, and a reader may repeat an old report. So a probe parts two commands of one code. */
    private void probeIfSameCommand(Request request) {
        if (request.code() == lastCode) {
            channel.probe();
        }
        lastCode = request.code();
    }

    /** The reply, if it is a success. */
    Frame requireSuccess(String what, Frame reply) {
        if (isSuccess(reply)) {
            return reply;
        }
        if (PASSWORD_CHECKS.contains(reply.code())) {
            throw RrhfErrors.refused(
                    channel,
                    what + " for the tag " + this,
                    "the password is wrong, or the label lacks the command or has just left. After a wrong password, take"
                            + " the label out of the field once");
        }
        String meaning = "the label lacks the command or the block, or that is locked or needs a password";
        RfidException failure = isAddressed()
                ? RrhfErrors.refusedOrTagLeft(channel, this, what, meaning, this::isPresent)
                : RrhfErrors.refused(channel, what, "no label answered, several did, or " + meaning);
        throw TWO_BLOCK_CHANGES.contains(reply.code()) ? RrhfErrors.withPartialChangeWarning(failure) : failure;
    }

    /**
     * Sends a query that the label or the reader may lack. Returns the data after the reply's flags, or empty if two
     * attempts are refused or unanswered.
     */
    Optional<byte[]> sendOptional(Request request, boolean option) {
        return sendOptionalOnce(request, option).or(() -> sendOptionalOnce(request, option));
    }

    private Optional<byte[]> sendOptionalOnce(Request request, boolean option) {
        probeIfSameCommand(request);
        return channel.sendIfSupported(withAddress(request, option))
                .filter(Iso15693Access::isSuccess)
                .map(reply -> {
                    int start = Math.min(FLAGGED_REPLIES.contains(reply.code()) ? 1 : 0, reply.data().length);
                    return Arrays.copyOfRange(reply.data(), start, reply.data().length);
                });
    }

    private static boolean isSuccess(Frame reply) {
        return RrhfErrors.isOk(reply)
                && !(FLAGGED_REPLIES.contains(reply.code()) && reply.data().length > 0 && (reply.dataByte(0) & 1) != 0);
    }

    /** As a message names it after "the tag". */
    @Override
    public String toString() {
        return id != null ? id.toString() : addressing == AddressingMode.SELECTED ? "that is selected" : "in the field";
    }
}
