package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Pauses the reader's auto inventory (its own continuous search) of ISO 14443A cards while an operation changes a card,
 * and resumes it afterwards.
 *
 * <p>A write goes to the card that was selected last. Auto inventory selects any card that it finds, so it could
 * redirect the write to another card. If the reader's card filter is on, auto inventory even authenticates to that
 * card. Callers hold the link lock.
 */
public final class AutoInventoryControl {
    private static final Logger LOG = LoggerFactory.getLogger(AutoInventoryControl.class);
    private static final int MAX_ATTEMPTS = 3;

    private boolean paused;
    private volatile boolean resumePending;

    /**
     * Pauses the reader's own continuous search for ISO 14443A cards (auto inventory). Returns true if the search was
     * running. Over USB this method does nothing, because a reader on USB has no auto inventory.
     */
    public boolean pauseCardSearch(CommandChannel channel, TagId card) {
        if (RrhfCodec.isUsb(channel.session()) || !isCardSearchReported(channel)) {
            return false;
        }
        Optional<byte[]> settings = SettingsQuery.readAutoInventory(channel);
        paused = true;
        if (!setCardSearch(channel, settings, false)) {
            throw RrhfErrors.notSent(
                    channel,
                    card,
                    "the reader did not pause its auto inventory, which could redirect the"
                            + " change to another card. Set autoInventory.iso14443a to false first");
        }
        return true;
    }

    /**
     * Returns whether the reader reports that its auto inventory of ISO 14443A cards is running. Older firmware may
     * refuse or ignore the query. An unanswered query is sent a second time, in case the first reply was lost.
     */
    private static boolean isCardSearchReported(CommandChannel channel) {
        return channel.sendIfSupported(RrhfCodec.READ_AUTO_INVENTORY)
                .or(() -> channel.sendIfSupported(RrhfCodec.READ_AUTO_INVENTORY))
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
            LOG.debug(
                    "Could not resume the auto inventory of the {}; will retry later: {}",
                    channel.session(),
                    e.getMessage());
        }
    }

    boolean needsResume() {
        return resumePending;
    }

    void resumeCardSearch(CommandChannel channel) {
        if (!setCardSearch(channel, SettingsQuery.readAutoInventory(channel), true)) {
            LOG.warn(
                    "The {} did not resume its auto inventory of cards after an"
                            + " operation. Set autoInventory.iso14443a to true with setConfig",
                    channel.session());
        }
        paused = false;
        resumePending = false;
    }

    /**
     * Switches the reader's continuous search (auto inventory) for ISO 14443A cards on or off. Returns true if reading
     * the settings back confirms the change. The method changes one bit of the settings. It does not use the command
     * F009 (stop auto inventory), because that would also stop the search for ISO 15693 tags.
     */
    private static boolean setCardSearch(CommandChannel channel, Optional<byte[]> initialSettings, boolean on) {
        Optional<byte[]> settings = initialSettings;
        for (int attempts = 0;
                settings.filter(current -> isCardSearchOn(current) == on).isEmpty();
                attempts++) {
            if (attempts == MAX_ATTEMPTS) {
                return false;
            }
            settings.map(byte[]::clone).ifPresent(wanted -> {
                wanted[0] ^= RrhfCodec.ISO14443_ENABLED_BIT;
                channel.trySend(Request.of(RrhfCodec.SET_AUTO_INVENTORY, wanted).secret());
            });
            settings = SettingsQuery.readAutoInventory(channel);
        }
        return true;
    }

    private static boolean isCardSearchOn(byte[] settings) {
        return (settings[0] & RrhfCodec.ISO14443_ENABLED_BIT) != 0;
    }
}
