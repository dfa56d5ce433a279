package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.TagFields.LABEL_ID;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ISO 15693 label of one operation, or whichever labels answer a request that names none. */
final class Label {
    static final int HIGH_DATA_RATE = 0x02;

    private static final int OPTION = 0x40;
    private static final int NXP = 0x04;
    private static final int TEXAS_INSTRUMENTS = 0x07;
    /** A label in the field can miss a round. */
    private static final int ROUNDS = 2;
    /** Their replies begin with the label's own flags, whose lowest bit says that an error follows in place of data. */
    private static final Set<Integer> FLAGGED_REPLIES =
            Set.of(RrhfWire.READ_BLOCK, RrhfWire.READ_BLOCKS, RrhfWire.SYSTEM_INFORMATION, RrhfWire.GET_LOCKS);
    /** After a wrong password an ICODE label answers nothing, so its absence does not show that it has left. */
    private static final Set<Integer> PASSWORD_CHECKS =
            Set.of(RrhfWire.PRESENT_PASSWORD, RrhfWire.DESTROY, RrhfWire.ENABLE_PRIVACY);

    /** The ISO 15693 commands that change no label. */
    static final Set<Integer> QUERIES = Set.of(
            0x1001, 0x1002, 0x1003, 0x1005, 0x1006, 0x1009, 0x100E, 0x100F, 0x1101, 0x1105, 0x1112, 0x1114, 0x1F01);

    /** Tag-it's commands that write and lock a pair of blocks. */
    private static final Set<Integer> TWO_BLOCK_CHANGES = Set.of(0x1201, 0x1202);

    /** Its system information, which some labels lack, and its first block. */
    private static final List<Request> SIGNS_OF_LIFE =
            List.of(Request.of(RrhfWire.SYSTEM_INFORMATION), Request.of(RrhfWire.READ_BLOCK, (byte) 4, (byte) 0));

    private final RrhfDriver driver;
    private final CommandChannel channel;
    private final Addressing addressing;
    private final @Nullable TagId id;
    private byte[] uidOnWire = {};
    private int lastCode = Frame.NONE;

    private Label(RrhfDriver driver, CommandChannel channel, Addressing addressing, @Nullable TagId id) {
        this.driver = driver;
        this.channel = channel;
        this.addressing = addressing;
        this.id = id;
    }

    /** Makes sure that a named label is there. */
    static Label find(OnTag.Visit visit) {
        Values arguments = visit.arguments();
        Label label = new Label(
                visit.driver(),
                visit.channel(),
                arguments.get(Addressing.FIELD),
                arguments.find(LABEL_ID).orElse(null));
        if (label.isNamed() && !label.isThere()) {
            throw RrhfErrors.notFound(visit.channel(), label);
        }
        return label;
    }

    /** Also presents those of the arguments' passwords that open something. */
    static Label findAndOpen(OnTag.Visit visit) {
        Label label = find(visit);
        IcodePassword.OPENING.forEach(
                which -> PasswordOperations.presentIfGiven(label, visit.channel(), which, visit.arguments()));
        return label;
    }

    boolean isNamed() {
        return id != null;
    }

    /** Whether the named label answers. It learns on the way how the reader spells the UID. */
    boolean isThere() {
        TagId wanted = requireNonNull(id);
        for (int round = 0; round < ROUNDS; round++) {
            if (driver.labels(channel).tags().stream()
                    .anyMatch(read -> read.tagId().equals(wanted))) {
                uidOnWire = driver.uidOrder.onWire(wanted);
                return true;
            }
        }
        // A quiet label is in no inventory, but answers to its UID.
        for (byte[] spelling : driver.uidOrder.spellings(wanted)) {
            uidOnWire = spelling;
            if (SIGNS_OF_LIFE.stream()
                    .anyMatch(question -> tryAsk(question, false).isPresent())) {
                return idOf(spelling).equals(wanted);
            }
        }
        return false;
    }

    /** The id of a UID as the reader gave it. */
    TagId idOf(byte[] uid) {
        return driver.uidOrder.ids(uid, 0).get(0);
    }

    /** Whether a UID in a reply is this label's, either way round. */
    boolean has(byte[] uid) {
        return id == null || Arrays.equals(uid, uidOnWire) || Arrays.equals(UidOrder.reverse(uid), uidOnWire);
    }

    /** Tag-it labels write and lock only with the option flag. */
    boolean isTagIt() {
        return id != null && id.bytes()[1] == TEXAS_INSTRUMENTS;
    }

    boolean mayBeIcode() {
        return id == null || id.bytes()[1] == NXP;
    }

    /** The request, with flags and UID before its data. */
    Request addressed(Request request, boolean option) {
        return request.withData(ByteBuffer.allocate(1 + uidOnWire.length + request.data().length)
                .put((byte) (HIGH_DATA_RATE | addressing.flag | (option ? OPTION : 0)))
                .put(uidOnWire)
                .put(request.data())
                .array());
    }

    /** Sends a change once. Any other request is repeated if it fails, because the label's reply may have been missed. */
    Frame ask(Request request, boolean option) {
        Frame reply = askOnce(request, option);
        for (int attempt = 1;
                attempt < RrhfErrors.READ_ATTEMPTS && !succeeded(reply) && mayRepeat(request);
                attempt++) {
            reply = askOnce(request, option);
        }
        return reply;
    }

    private Frame askOnce(Request request, boolean option) {
        partFromTheLast(request);
        return channel.send(addressed(request, option));
    }

    /** A wrong password silences a label. A password is therefore presented again only to a label that still answers. */
    private boolean mayRepeat(Request request) {
        return QUERIES.contains(request.code())
                || (request.code() == RrhfWire.PRESENT_PASSWORD && isNamed() && isThere());
    }

    /** A reply does not name its blocks, and a reader may repeat an old report. So a probe parts two commands of one code. */
    private void partFromTheLast(Request request) {
        if (request.code() == lastCode) {
            channel.probe();
        }
        lastCode = request.code();
    }

    /** The reply, if it is a success. */
    Frame accepted(String what, Frame reply) {
        if (succeeded(reply)) {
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
        RfidException failure = isNamed()
                ? RrhfErrors.refusedOrGone(channel, this, what, meaning, this::isThere)
                : RrhfErrors.refused(channel, what, "no label answered, several did, or " + meaning);
        throw TWO_BLOCK_CHANGES.contains(reply.code()) ? RrhfErrors.partlyChanged(failure) : failure;
    }

    /**
     * Sends a query that the label or the reader may lack. Returns the data after the reply's flags, or empty if two
     * attempts are refused or unanswered.
     */
    Optional<byte[]> tryAsk(Request request, boolean option) {
        return tryAskOnce(request, option).or(() -> tryAskOnce(request, option));
    }

    private Optional<byte[]> tryAskOnce(Request request, boolean option) {
        partFromTheLast(request);
        return channel.sendIfSupported(addressed(request, option))
                .filter(Label::succeeded)
                .map(reply -> {
                    int start = Math.min(FLAGGED_REPLIES.contains(reply.code()) ? 1 : 0, reply.data().length);
                    return Arrays.copyOfRange(reply.data(), start, reply.data().length);
                });
    }

    private static boolean succeeded(Frame reply) {
        return RrhfErrors.isOk(reply)
                && !(FLAGGED_REPLIES.contains(reply.code()) && reply.data().length > 0 && (reply.dataByte(0) & 1) != 0);
    }

    /** As a message names it after "the tag". */
    @Override
    public String toString() {
        return id != null ? id.toString() : addressing == Addressing.SELECTED ? "that is selected" : "in the field";
    }
}
