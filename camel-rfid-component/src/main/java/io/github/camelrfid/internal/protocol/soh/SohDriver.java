package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.reader.TagDatabase;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.session.Reply;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs inventories on a soh reader, decodes its tag lists, and gives access to its tag database. */
public final class SohDriver implements Driver {
    private static final Logger LOG = LoggerFactory.getLogger(SohDriver.class);

    /** The inventory request. Its two parameter bytes ask the reader to include each tag's antenna and RSSI. */
    private static final Request INVENTORY = Request.of(SohCodec.INVENTORY, (byte) 1, (byte) 1);

    private static final int DURATION_OFFSET = 3;
    private static final Duration DURATION_UNIT = Duration.ofMillis(100);
    private static final Duration MAX_DURATION = DURATION_UNIT.multipliedBy(255);

    private final ReaderSession session;
    private final boolean checkTagCrc;
    private final TagDatabase database;
    private @Nullable Duration duration;
    private long durationGeneration;
    private Set<ByteBuffer> droppedLastRound = Set.of();

    SohDriver(ReaderSession session, boolean checkTagCrc) {
        this.session = session;
        this.checkTagCrc = checkTagCrc;
        this.database = new SohDatabase(session, this);
    }

    /**
     * Runs an inventory. If a read is dropped because its tag CRC is wrong, the inventory is marked as incomplete. The
     * damaged read could have come from any tag, so no tag may be assumed absent.
     *
     * <p>There is one exception: the inventory stays complete if the previous inventory dropped exactly the same id.
     * Random damage does not repeat, so that id comes from a tag that always sends a wrong CRC. Without the exception,
     * such a tag would make every inventory incomplete, and no tag would ever depart.
     */
    @Override
    public InventoryResult inventory(CommandChannel channel) {
        List<SohTagRecord> records = inventoryRecords(channel);
        List<TagRead> tags = new ArrayList<>(records.size());
        Set<ByteBuffer> dropped = new HashSet<>();
        for (SohTagRecord record : records) {
            if (acceptTagCrc(record)) {
                tags.add(record.read());
            } else {
                dropped.add(ByteBuffer.wrap(record.idBytes()));
            }
        }
        boolean complete = droppedLastRound.containsAll(dropped);
        droppedLastRound = dropped;
        return new InventoryResult(tags, complete);
    }

    /** Runs an inventory and returns every tag in the reply, including tags with a wrong CRC. */
    List<SohTagRecord> inventoryRecords(CommandChannel channel) {
        Request request = INVENTORY.inventory(duration(channel));
        Reply reply = channel.sendAndCollect(request);
        if (!reply.complete()) {
            // The reply may be missing because another program has increased the reader's inventory duration. Discard
            // the cached duration, so that it is read again before the next inventory.
            invalidateDuration();
            throw channel.noReplyFailure(request);
        }
        return recordsOf(
                SohErrors.requireSuccess(session, "an inventory", reply.frames().get(0)), channel);
    }

    static List<SohTagRecord> recordsOf(Frame reply, CommandChannel channel) {
        if (!SohTagRecord.isWholeRecords(reply.data(), 0, reply.data().length)) {
            throw channel.malformedReplyFailure(reply);
        }
        return SohTagRecord.decodeAll(reply);
    }

    /**
     * Returns the inventory duration from section 0 of the configuration. The reader replies to an inventory only after
     * this time.
     */
    Duration duration(CommandChannel channel) {
        Duration known = duration;
        if (known == null || durationGeneration != session.generation()) {
            known = channel.trySend(SohCodec.READ_GENERAL_SECTION)
                    .or(() -> channel.trySend(SohCodec.READ_GENERAL_SECTION))
                    .filter(general -> general.status() == SohCodec.OK && general.data().length > DURATION_OFFSET)
                    .map(general -> DURATION_UNIT.multipliedBy(general.dataByte(DURATION_OFFSET)))
                    .orElse(MAX_DURATION);
            duration = known;
            durationGeneration = session.generation();
        }
        return known;
    }

    /** Discards the cached inventory duration, because the configuration section that holds it may have changed. */
    void invalidateDuration() {
        duration = null;
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        boolean listsTags = frame.code() == SohCodec.INVENTORY || frame.code() == SohCodec.READ_DATABASE;
        if (!listsTags
                || frame.status() != SohCodec.OK
                || !SohTagRecord.isWholeRecords(frame.data(), 0, frame.data().length)) {
            session.onMalformedFrame(frame);
            return;
        }
        for (SohTagRecord record : SohTagRecord.decodeAll(frame)) {
            if (acceptTagCrc(record)) {
                reads.accept(record.read());
            }
        }
    }

    /**
     * Returns whether to keep a read, and counts the read if its tag CRC is wrong. The vendor does not document where
     * the CRC is in the reply, so a read with a wrong CRC is dropped only with {@code checkTagCrc=true}.
     */
    boolean acceptTagCrc(SohTagRecord record) {
        if (!record.crcMatches() && session.countBadTagCrc()) {
            LOG.warn(
                    "The {} sent the tag {} with a wrong tag CRC. Such reads are counted and {}",
                    session,
                    record.read().tagId(),
                    checkTagCrc ? "dropped (checkTagCrc)" : "kept; checkTagCrc=true drops them");
        }
        return record.crcMatches() || !checkTagCrc;
    }

    @Override
    public TagDatabase database() {
        return database;
    }
}
