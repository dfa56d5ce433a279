package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.session.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Runs inventories on an mm reader, decodes its pushed reads, and restores its state after operations. */
public final class MmDriver implements Driver {
    private static final Request INVENTORY = Request.of(MmCodec.INVENTORY).inventory(Duration.ZERO);

    private final ReaderSession session;
    private final MmStateRestorer restorer;

    /**
     * Whether a radio setting has changed since the settings were last saved permanently in the reader. It is guarded
     * by the link lock.
     */
    boolean radioUnsaved;

    /** Whether an endpoint of this reader has the option {@code readTid}. */
    private volatile boolean tidRequired;

    private volatile boolean sawDataLikeTid;
    private volatile boolean askedWhatReadsContain;

    MmDriver(ReaderSession session) {
        this.session = session;
        this.restorer = new MmStateRestorer(session);
    }

    void requireTid() {
        tidRequired = true;
    }

    MmStateRestorer restorer() {
        return restorer;
    }

    @Override
    public InventoryResult inventory(CommandChannel channel) {
        InventoryResult round;
        try {
            round = runRound(channel).asInventory(false);
        } catch (RfidException e) {
            restorer.afterFailedPoll();
            throw e;
        }
        CommandChannel afterwards = channel.withShortTimeout();
        boolean mayHaveTids = round.tags().stream().anyMatch(MmDriver::hasDataLikeTid);
        if (mayHaveTids || tidRequired) {
            restorer.queryBaseParametersOnce(afterwards);
        }
        restorer.afterPoll(afterwards);
        if (lacksRequiredTid()) {
            throw MmErrors.sendsNoTid(session);
        }
        return mayHaveTids
                ? new InventoryResult(round.tags().stream().map(this::withTid).toList(), round.complete())
                : round;
    }

    private boolean lacksRequiredTid() {
        return tidRequired
                && restorer.lastBaseParameters()
                        .filter(base -> !base.sendsTid())
                        .isPresent();
    }

    /**
     * Returns the read with its TID set, if the memory data that came with the read is a TID. A frame does not say
     * which memory bank its data is from, so the bank is taken from the reader's configuration. While that
     * configuration is unknown, the data counts as a TID if an endpoint has {@code readTid=true}.
     */
    private TagRead withTid(TagRead read) {
        if (!hasDataLikeTid(read)) {
            return read;
        }
        sawDataLikeTid = true;
        if (!restorer.lastBaseParameters().map(MmBaseParameters::sendsTid).orElse(tidRequired)) {
            return read;
        }
        TagRead.Details details = new TagRead.Details(read.xpc(), read.data());
        return new TagRead(
                read.tagType(), read.tagId(), read.pc(), read.antenna(), read.rssiDbm(), read.data(), details);
    }

    /** A TID starts with its ISO 15963 allocation class, which is E0, E2 or E3 on Gen2 tags. */
    private static boolean hasDataLikeTid(TagRead read) {
        String data = read.data();
        return data != null && data.startsWith("E");
    }

    MmInventoryResult runRound(CommandChannel channel) {
        Reply reply = channel.sendAndCollect(INVENTORY);
        if (reply.frames().isEmpty()) {
            throw noReplyFailure(channel);
        }
        List<TagRead> tags = new ArrayList<>(reply.frames().size());
        reply.frames().forEach(frame -> decodeTag(frame, tags::add));
        if (!reply.complete()) {
            return new MmInventoryResult(tags, false, false);
        }
        Frame end = reply.frames().get(reply.frames().size() - 1);
        boolean damaged = reply.hadNoise() || tags.size() < reply.frames().size() - 1;
        if (end.status() == MmCodec.FAILURE) {
            boolean noTag = end.data().length == 0 || end.dataByte(0) == MmErrors.NO_TAG;
            if (!noTag && tags.isEmpty()) {
                throw MmErrors.refused(session, "an inventory", end);
            }
            return new MmInventoryResult(tags, noTag && (tags.isEmpty() || !damaged), false);
        }
        // The last frame of an inventory reply holds the antenna and the number of tags sent, one byte each. According
        // to the vendor's manual, a third byte holds the number of tags read. The larger of the two counts is used.
        int counted = end.data().length < 2 ? -1 : Math.max(end.dataByte(1), end.dataByte(end.data().length - 1));
        boolean allReceived = counted == (tags.size() & 0xFF);
        return new MmInventoryResult(tags, allReceived || !damaged, counted > tags.size());
    }

    /**
     * Returns the exception for an inventory that got no reply. The cause may be a reader of the older generation (with
     * Aosid firmware), which ignores the inventory command, so this method checks for such a reader.
     */
    private RfidException noReplyFailure(CommandChannel channel) {
        RfidException unanswered = channel.noReplyFailure(INVENTORY);
        boolean older = !Thread.currentThread().isInterrupted()
                && restorer.queryBaseParameters(channel)
                        .filter(MmBaseParameters::isOlderGeneration)
                        .isPresent();
        return older ? MmErrors.olderGeneration(session) : unanswered;
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        if (frame.status() == MmCodec.PUSHED_BY_OLDER_READER) {
            events.accept(new ReaderEvent.Fault(MmErrors.olderGeneration(session)));
        } else if (lacksRequiredTid()) {
            events.accept(new ReaderEvent.Fault(MmErrors.sendsNoTid(session)));
        } else {
            decodeTag(frame, reads);
        }
    }

    private void decodeTag(Frame frame, Consumer<TagRead> reads) {
        if (MmCodec.isTagFrame(frame)) {
            TagRead read = MmTagDecoder.decode(frame.data());
            if (read == null) {
                session.onMalformedFrame(frame);
            } else {
                reads.accept(withTid(read));
            }
        }
    }

    @Override
    public void ping(CommandChannel channel) {
        queryPushMode(channel);
    }

    /**
     * Asks the reader whether it is in active mode, in which it pushes its reads. Like any command, this query makes a
     * reader in active mode stop reading for some seconds. The query is therefore followed by the resume command, if
     * the model supports it.
     */
    @Override
    public PushModeStatus queryPushMode(CommandChannel channel) {
        Optional<MmBaseParameters> base = restorer.queryBaseParameters(channel);
        if (base.filter(MmBaseParameters::isOlderGeneration).isPresent()) {
            return new PushModeStatus(MmErrors.olderGeneration(session), Duration.ZERO);
        }
        if (base.filter(known -> known.hasKnownLayout() && !known.isInActiveMode())
                .isPresent()) {
            return new PushModeStatus(MmErrors.notActive(session), Duration.ZERO);
        }
        restorer.afterProbe(channel);
        if (base.filter(MmBaseParameters::pushesWiegand).isPresent()) {
            return new PushModeStatus(MmErrors.pushesWiegand(session), Duration.ZERO);
        }
        if (lacksRequiredTid()) {
            return new PushModeStatus(MmErrors.sendsNoTid(session), Duration.ZERO);
        }
        return new PushModeStatus(null, base.map(MmBaseParameters::holdOff).orElse(Duration.ZERO), restorer.isPaused());
    }

    @Override
    public OptionalLong commandPauseEnd() {
        return restorer.commandPauseEnd();
    }

    @Override
    public void beforeOperation(CommandChannel channel) {
        restorer.yieldToActiveReading(channel);
    }

    @Override
    public void afterOperation(CommandChannel channel, boolean answered) {
        restorer.afterOperation(channel, answered);
    }

    @Override
    public boolean needsCleanup() {
        return restorer.needsCleanup() || mustAskWhatReadsContain();
    }

    /**
     * Returns true if the driver must query the reader's configuration, to learn whether pushed reads contain the TID.
     * Normally the driver learns this from the reply to a heartbeat. However, heartbeats are sent only on an idle link,
     * and the link is never idle while the reader keeps pushing reads.
     */
    private boolean mustAskWhatReadsContain() {
        return (tidRequired || sawDataLikeTid)
                && !askedWhatReadsContain
                && restorer.lastBaseParameters().isEmpty();
    }

    @Override
    public void cleanUp(CommandChannel channel) {
        if (mustAskWhatReadsContain()) {
            restorer.queryBaseParametersOnce(channel);
            askedWhatReadsContain = true;
            restorer.afterPoll(channel);
        } else {
            restorer.cleanUp(channel);
        }
    }
}
