package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.RrhfConfig;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.Iso14443Access;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the reader's own search for cards out of a change to a card. That search selects whichever card it finds, and with
 * the filter also authenticates it, and a write goes to the card that was selected last. It is used in the reader's turn.
 */
public final class AutoInventoryControl {
    private static final Logger LOG = LoggerFactory.getLogger(AutoInventoryControl.class);
    private static final int MAX_ATTEMPTS = 3;

    private boolean paused;
    private volatile boolean resumePending;

    /** Tells whether there was a search to pause. Commands over USB reach no auto inventory. */
    public boolean pauseCardSearch(CommandChannel channel, Iso14443Access card) {
        if (RrhfCodec.isUsb(channel.session()) || !isCardSearchReported(channel)) {
            return false;
        }
        Optional<byte[]> settings = RrhfConfig.readAutoInventory(channel);
        paused = true;
        if (!setCardSearch(channel, settings, false)) {
            throw RrhfErrors.notSent(
                    channel,
                    card,
                    "the reader does not pause its auto inventory, which could hand the change to another card. Set"
                            + " autoInventory.iso14443a to false first");
        }
        return true;
    }

    /** Older firmware may lack the question, and say no or nothing. */
    private static boolean isCardSearchReported(CommandChannel channel) {
        return RrhfErrors.unlessPassedOver(channel, RrhfCodec.READ_AUTO_INVENTORY)
                .filter(reply -> RrhfErrors.isOk(reply) && reply.data().length > 0 && isCardSearchOn(reply.data()))
                .isPresent();
    }

    void afterOperation(CommandChannel channel, boolean answered) {
        resumePending = paused;
        try {
            if (resumePending && answered) {
                resumeCardSearch(channel);
            }
        } catch (RfidException e) {
            LOG.debug("The {} is to resume its auto inventory later: {}", channel.session(), e.getMessage());
        }
    }

    boolean needsResume() {
        return resumePending;
    }

    void resumeCardSearch(CommandChannel channel) {
        if (!setCardSearch(channel, RrhfConfig.readAutoInventory(channel), true)) {
            LOG.warn(
                    "The {} does not resume its auto inventory of cards. Set autoInventory.iso14443a to true",
                    channel.session());
        }
        paused = false;
        resumePending = false;
    }

    /** Changes that one bit, and tells whether the reader shows it. F009 would stop the search for labels too. */
    private static boolean setCardSearch(CommandChannel channel, Optional<byte[]> atFirst, boolean on) {
        Optional<byte[]> settings = atFirst;
        for (int tries = 0; settings.filter(held -> isCardSearchOn(held) == on).isEmpty(); tries++) {
            if (tries == MAX_ATTEMPTS) {
                return false;
            }
            settings.map(byte[]::clone).ifPresent(wanted -> {
                wanted[0] ^= RrhfCodec.ISO14443_ENABLED_BIT;
                channel.trySend(Request.of(RrhfCodec.SET_AUTO_INVENTORY, wanted).secret());
            });
            settings = RrhfConfig.readAutoInventory(channel);
        }
        return true;
    }

    private static boolean isCardSearchOn(byte[] settings) {
        return (settings[0] & RrhfCodec.ISO14443_ENABLED_BIT) != 0;
    }
}
