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

/**
 * Sends the commands of one operation to an ISO 15693 tag. Adds the request flags and the UID, and retries failed
 * queries. Without a UID, the commands go to the selected tag or to all tags in the field.
 */
public final class Iso15693Access {
    public static final int HIGH_DATA_RATE = 0x02;

    private static final int OPTION = 0x40;
    private static final int NXP = 0x04;
    private static final int TEXAS_INSTRUMENTS = 0x07;
    /** How many inventories are run to look for a tag. A tag that is in the field can miss a single inventory. */
    private static final int INVENTORY_ATTEMPTS = 2;
    /**
     * The commands whose reply data begins with the tag's response flags. If the lowest flag bit is set, an error code
     * follows instead of data.
     */
    private static final Set<Integer> FLAGGED_REPLIES =
            Set.of(RrhfCodec.READ_BLOCK, RrhfCodec.READ_BLOCKS, RrhfCodec.SYSTEM_INFORMATION, RrhfCodec.GET_LOCKS);
    /**
     * The commands that check a password. An ICODE tag stops answering after a wrong password, so silence after these
     * commands does not show that the tag has left.
     */
    private static final Set<Integer> PASSWORD_CHECKS =
            Set.of(RrhfCodec.PRESENT_PASSWORD, RrhfCodec.DESTROY, RrhfCodec.ENABLE_PRIVACY);

    /** The ISO 15693 commands that make no lasting change to a tag, and can therefore be retried. */
    public static final Set<Integer> QUERIES = Set.of(
            0x1001, 0x1002, 0x1003, 0x1005, 0x1006, 0x1009, 0x100E, 0x100F, 0x1101, 0x1105, 0x1112, 0x1114, 0x1F01);

    /** The Tag-it commands that write or lock a pair of blocks. */
    private static final Set<Integer> TWO_BLOCK_CHANGES = Set.of(0x1201, 0x1202);

    /**
     * The two queries that test whether a tag is present. The first asks for the tag's system information. Some tags do
     * not support that command, so the second reads block 0.
     */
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

    /**
     * Returns the object that sends commands to the tag that the request's arguments describe. If the commands are
     * addressed to a UID, this method first checks that the tag is in the field, and throws if it is not.
     */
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

    /**
     * Like {@link #find}, and also sends the tag each password that the arguments contain. There can be one for
     * reading, one for writing, and one for the EAS (anti-theft) and AFI (application family) settings.
     */
    public static Iso15693Access findAndPresentPasswords(HfTagOperation.Invocation invocation) {
        Iso15693Access tag = find(invocation);
        IcodePassword.ACCESS_PASSWORDS.forEach(which ->
                IcodePasswordOperations.presentIfGiven(tag, invocation.channel(), which, invocation.arguments()));
        return tag;
    }

    boolean isAddressed() {
        return id != null;
    }

    /**
     * Returns whether the tag is in the field. If it is, this method also stores the tag's UID in the byte order that
     * this reader expects, for use in later requests. That order differs between readers.
     */
    boolean isPresent() {
        TagId wanted = requireNonNull(id);
        for (int attempt = 0; attempt < INVENTORY_ATTEMPTS; attempt++) {
            if (driver.inventoryIso15693(channel).tags().stream()
                    .anyMatch(read -> read.tagId().equals(wanted))) {
                uidOnWire = driver.uidOrder.encode(wanted);
                return true;
            }
        }
        // A tag in the quiet state does not appear in inventories, but answers requests that are addressed to its UID.
        for (byte[] encoding : driver.uidOrder.candidateEncodings(wanted)) {
            uidOnWire = encoding;
            if (PRESENCE_CHECKS.stream()
                    .anyMatch(query -> sendOptional(query, false).isPresent())) {
                return idOf(encoding).equals(wanted);
            }
        }
        return false;
    }

    /** Converts a UID from the reader's byte order to a tag id. */
    TagId idOf(byte[] uid) {
        return driver.uidOrder.decode(uid, 0).get(0);
    }

    /**
     * Returns whether a UID in a reply belongs to this tag, in either byte order. Without an addressed tag, any UID
     * matches.
     */
    boolean matchesUid(byte[] uid) {
        return id == null || Arrays.equals(uid, uidOnWire) || Arrays.equals(UidByteOrder.reverse(uid), uidOnWire);
    }

    /** Returns whether this is a Texas Instruments Tag-it tag, which needs the option flag to write and lock. */
    boolean isTagIt() {
        return id != null && id.bytes()[1] == TEXAS_INSTRUMENTS;
    }

    boolean mayBeIcode() {
        return id == null || id.bytes()[1] == NXP;
    }

    /** Returns the request with the flags and the UID, if any, inserted before its data. */
    Request withAddress(Request request, boolean optionFlag) {
        return request.withData(ByteBuffer.allocate(1 + uidOnWire.length + request.data().length)
                .put((byte) (HIGH_DATA_RATE | addressing.flag | (optionFlag ? OPTION : 0)))
                .put(uidOnWire)
                .put(request.data())
                .array());
    }

    /**
     * Sends a request and returns the last reply. A request that changes the tag is sent only once. A failed query is
     * retried, because the reader may have missed the tag's reply.
     */
    Frame send(Request request, boolean optionFlag) {
        Frame reply = sendOnce(request, optionFlag);
        for (int attempt = 1;
                attempt < RrhfErrors.READ_ATTEMPTS && !isSuccess(reply) && mayRepeat(request);
                attempt++) {
            reply = sendOnce(request, optionFlag);
        }
        return reply;
    }

    private Frame sendOnce(Request request, boolean optionFlag) {
        probeIfSameCommand(request);
        return channel.send(withAddress(request, optionFlag));
    }

    /**
     * Returns whether a failed request may be sent again. That is true in two cases.
     *
     * <ul>
     *   <li>The request is a query, which changes nothing.
     *   <li>The request sent a password, and the tag still answers. The password was then not wrong, because an ICODE
     *       tag stops answering after a wrong password.
     * </ul>
     */
    private boolean mayRepeat(Request request) {
        return QUERIES.contains(request.code())
                || (request.code() == RrhfCodec.PRESENT_PASSWORD && isAddressed() && isPresent());
    }

    /**
     * Replies do not include block numbers, so a duplicated reply could be mistaken for the reply to the next request
     * with the same code. A probe (a read-only request with another code) is therefore sent between the two requests.
     * Any duplicate arrives before the probe's reply, and is discarded.
     */
    private void probeIfSameCommand(Request request) {
        if (request.code() == lastCode) {
            channel.probe();
        }
        lastCode = request.code();
    }

    /** Returns the reply if it reports success, and otherwise throws an exception that lists the likely causes. */
    Frame requireSuccess(String action, Frame reply) {
        if (isSuccess(reply)) {
            return reply;
        }
        if (PASSWORD_CHECKS.contains(reply.code())) {
            throw RrhfErrors.refused(
                    channel,
                    action + " for the tag " + this,
                    "the password is wrong, the tag does not support the command, or the tag has just"
                            + " left. After a wrong password, remove the tag from the field before you retry");
        }
        String meaning = "the tag does not support the command, or the block or"
                + " setting does not exist, is locked or needs a password";
        RfidException failure = isAddressed()
                ? RrhfErrors.refusedOrTagLeft(channel, this, action, meaning, this::isPresent)
                : RrhfErrors.refused(channel, action, "no tag answered, several tags answered, or " + meaning);
        throw TWO_BLOCK_CHANGES.contains(reply.code()) ? RrhfErrors.withPartialChangeWarning(failure) : failure;
    }

    /**
     * Sends a query that the tag or the reader may not support. Returns the data after the reply's flags, or empty if
     * two attempts are refused or unanswered.
     */
    Optional<byte[]> sendOptional(Request request, boolean optionFlag) {
        return sendOptionalOnce(request, optionFlag).or(() -> sendOptionalOnce(request, optionFlag));
    }

    private Optional<byte[]> sendOptionalOnce(Request request, boolean optionFlag) {
        probeIfSameCommand(request);
        return channel.sendIfSupported(withAddress(request, optionFlag))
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

    /**
     * Describes the tag for an error message, in words that fit after "the tag". The result is the UID, or for a
     * request without a UID, "that is selected" or "in the field".
     */
    @Override
    public String toString() {
        return id != null ? id.toString() : addressing == AddressingMode.SELECTED ? "that is selected" : "in the field";
    }
}
