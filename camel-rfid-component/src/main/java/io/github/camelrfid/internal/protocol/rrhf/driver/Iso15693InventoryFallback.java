package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses the command that lists ISO 15693 tags. The full inventory (1F01) resolves collisions, but some firmware may
 * lack it. The 16-slot inventory (1002) is known to work, but misses tags that answer in the same time slot.
 *
 * <p>The reader returns the same error, FFFF, for "unknown command" and for "no tag". When 1F01 fails, this class
 * cannot tell which is meant, so it also sends 1002. It stops doing so once 1F01 has succeeded on the current
 * connection. Callers hold the link lock.
 */
public final class Iso15693InventoryFallback {
    private static final Logger LOG = LoggerFactory.getLogger(Iso15693InventoryFallback.class);

    /**
     * After the reader has left the full inventory command (1F01) unanswered, the driver skips 1F01 for this many
     * inventories. Sending it every time would delay each inventory by a timeout.
     */
    public static final int ROUNDS_SKIPPED_AFTER_SILENCE = 200;

    /**
     * The number of rounds that must show that the reader lacks the full inventory command (1F01) before the driver
     * logs a warning. In such a round, 1F01 fails and the fallback command (1002) then finds tags. One round is not
     * enough, because a tag can arrive between the two commands.
     */
    private static final int FALLBACK_ROUNDS_BEFORE_WARNING = 3;

    private long generation = -1;
    private boolean fullInventoryWorks;
    private boolean wasUnanswered;
    private int roundsToSkip;
    private int fallbackRounds;
    private boolean warned;

    /**
     * Returns the reply to the full inventory command (1F01), or else the reply to the fallback command.
     *
     * @param fallbackCode 1002, or 1001 for an inventory with one slot
     * @param data the flags and the optional AFI, which all three commands take
     */
    public Frame send(CommandChannel channel, int fallbackCode, byte... data) {
        resetAfterReconnect(channel);
        Request full = Request.of(RrhfCodec.FULL_INVENTORY, data).inventory(Duration.ZERO);
        if (fullInventoryWorks) {
            return channel.send(full);
        }
        Optional<Frame> reply = tryFullInventory(channel, full);
        if (reply.isPresent()) {
            fullInventoryWorks = true;
            return reply.get();
        }
        Frame fallback = channel.send(Request.of(fallbackCode, data).inventory(Duration.ZERO));
        boolean foundTags = RrhfErrors.isOk(fallback) && fallback.data().length > 1 && fallback.dataByte(0) > 0;
        // Warn once that the reader lacks the full inventory (1F01). If the reader did not answer 1F01, warn at once:
        // the fallback (1002) finds nothing if all tags in the field collide, so the warning might otherwise never
        // appear. An error reply to 1F01 may only mean "no tag". In that case, warn only after the fallback command has
        // found tags several times.
        if (!warned && (wasUnanswered || (foundTags && ++fallbackRounds == FALLBACK_ROUNDS_BEFORE_WARNING))) {
            warned = true;
            LOG.warn(
                    "The {} does not support the full inventory (1F01), so ISO 15693 tags are listed with"
                            + " 16 time slots (1002). Tags whose UIDs end in the same hex digit can collide and be"
                            + " missed. Present few tags at a time, or ask the vendor for newer firmware",
                    channel.session());
        }
        return fallback;
    }

    private Optional<Frame> tryFullInventory(CommandChannel channel, Request full) {
        if (roundsToSkip > 0) {
            roundsToSkip--;
            return Optional.empty();
        }
        // The full inventory (1F01) is slow with many tags, so at first it gets two attempts, each with the normal
        // timeout. If neither is answered, the reader probably lacks the command. Later attempts then use a short
        // timeout, so that they do not stall polling.
        Optional<Frame> reply = wasUnanswered
                ? channel.sendIfSupported(full)
                : channel.trySend(full).or(() -> channel.trySend(full));
        wasUnanswered = reply.isEmpty();
        roundsToSkip = wasUnanswered ? ROUNDS_SKIPPED_AFTER_SILENCE : 0;
        return reply.filter(frame -> RrhfErrors.isOk(frame) && frame.data().length > 0);
    }

    /**
     * Forgets whether the reader supports the full inventory (1F01), because another device or other firmware may
     * answer after a reconnect or restart.
     */
    private void resetAfterReconnect(CommandChannel channel) {
        long current = channel.session().generation();
        if (generation != current) {
            generation = current;
            fullInventoryWorks = false;
            wasUnanswered = false;
            roundsToSkip = 0;
            fallbackRounds = 0;
        }
    }
}
