package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the reader's own search for cards out of a change to a card. That search selects whichever card it finds, and with
 * the filter also authenticates it, and a write goes to the card that was selected last. It is used in the reader's turn.
 */
final class RrhfHousekeeping {
    private static final Logger LOG = LoggerFactory.getLogger(RrhfHousekeeping.class);
    private static final int TRIES = 3;

    private boolean paused;
    private volatile boolean untidy;

    /** Tells whether there was a search to pause. Commands over USB reach no auto inventory. */
    boolean pauseCardSearch(CommandChannel channel, Card card) {
        if (RrhfWire.isUsb(channel.session()) || !tellsOfCardSearch(channel)) {
            return false;
        }
        Optional<byte[]> settings = RrhfConfig.autoInventory(channel);
        paused = true;
        if (!switchCardSearch(channel, settings, false)) {
            throw RrhfErrors.wouldRefuse(
                    channel,
                    card,
                    "the reader does not pause its auto inventory, which could hand the change to another card. Set"
                            + " autoInventory.iso14443a to false first");
        }
        return true;
    }

    /** Older firmware may lack the question, and say no or nothing. */
    private static boolean tellsOfCardSearch(CommandChannel channel) {
        return RrhfErrors.unlessPassedOver(channel, RrhfWire.READ_AUTO_INVENTORY)
                .filter(reply -> RrhfErrors.isOk(reply) && reply.data().length > 0 && searchesCards(reply.data()))
                .isPresent();
    }

    void afterOperation(CommandChannel channel, boolean answered) {
        untidy = paused;
        try {
            if (untidy && answered) {
                tidy(channel);
            }
        } catch (RfidException e) {
            LOG.debug("The {} is to resume its auto inventory later: {}", channel.session(), e.getMessage());
        }
    }

    boolean untidy() {
        return untidy;
    }

    void tidy(CommandChannel channel) {
        if (!switchCardSearch(channel, RrhfConfig.autoInventory(channel), true)) {
            LOG.warn(
                    "The {} does not resume its auto inventory of cards. Set autoInventory.iso14443a to true",
                    channel.session());
        }
        paused = false;
        untidy = false;
    }

    /** Changes that one bit, and tells whether the reader shows it. F009 would stop the search for labels too. */
    private static boolean switchCardSearch(CommandChannel channel, Optional<byte[]> atFirst, boolean on) {
        Optional<byte[]> settings = atFirst;
        for (int tries = 0; settings.filter(held -> searchesCards(held) == on).isEmpty(); tries++) {
            if (tries == TRIES) {
                return false;
            }
            settings.map(byte[]::clone).ifPresent(wanted -> {
                wanted[0] ^= RrhfWire.SEARCHES_CARDS;
                channel.trySend(Request.of(RrhfWire.SET_AUTO_INVENTORY, wanted).secret());
            });
            settings = RrhfConfig.autoInventory(channel);
        }
        return true;
    }

    private static boolean searchesCards(byte[] settings) {
        return (settings[0] & RrhfWire.SEARCHES_CARDS) != 0;
    }
}
