package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses the command that lists ISO 15693 labels. 1F01 resolves collisions, but some firmware may lack it. 1002 is known to
 * work, but misses labels that answer in the same time slot.
 *
 * <p>The error FFFF means both "unknown command" and "no tag", so a refusal of 1F01 proves nothing and is never remembered.
 * Until 1F01 has succeeded on the current connection, each refusal is followed by 1002. Callers hold the link lock.
 */
public final class InventoryFallback {
    private static final Logger LOG = LoggerFactory.getLogger(InventoryFallback.class);

    /** Waiting for an unanswered 1F01 slows a round down, so this many rounds skip the command before the next try. */
    public static final int ROUNDS_SKIPPED_AFTER_SILENCE = 200;

    /** A label can arrive between the two commands, so one round in which only 1002 finds labels means nothing. */
    private static final int FALLBACK_ROUNDS_BEFORE_WARNING = 3;

    private long generation = -1;
    private boolean fullInventoryWorks;
    private boolean wasUnanswered;
    private int roundsToSkip;
    private int fallbackRounds;
    private boolean warned;

    /**
     * Returns the reply to 1F01, or else the reply to the fallback command.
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
        boolean foundLabels = RrhfErrors.isOk(fallback) && fallback.data().length > 1 && fallback.dataByte(0) > 0;
        if (foundLabels && !warned && ++fallbackRounds == FALLBACK_ROUNDS_BEFORE_WARNING) {
            warned = true;
            LOG.warn(
                    "The {} does not support the full inventory (1F01), so labels are listed with 16 time slots (1002)."
                            + " Labels whose UIDs end in the same hex digit can hide each other. Present few labels at a"
                            + " time, or ask the vendor for newer firmware",
                    channel.session());
        }
        return fallback;
    }

    private Optional<Frame> tryFullInventory(CommandChannel channel, Request full) {
        if (roundsToSkip > 0) {
            roundsToSkip--;
            return Optional.empty();
        }
        // An inventory of many labels is slow, so the first tries wait for the whole timeout. A later try must not
        // stall polls.
        Optional<Frame> reply = wasUnanswered
                ? channel.sendIfSupported(full)
                : channel.trySend(full).or(() -> channel.trySend(full));
        wasUnanswered = reply.isEmpty();
        roundsToSkip = wasUnanswered ? ROUNDS_SKIPPED_AFTER_SILENCE : 0;
        return reply.filter(frame -> RrhfErrors.isOk(frame) && frame.data().length > 0);
    }

    /** Another device, or other firmware, may answer after a reconnect or a restart. */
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
