package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Optional;

/** Reads the raw bytes of a group of settings from the reader. */
public final class SettingsQuery {
    private static final int AUTO_INVENTORY_BYTES = 31;

    private SettingsQuery() {}

    public static Optional<byte[]> readAutoInventory(CommandChannel channel) {
        return read(channel, RrhfCodec.READ_AUTO_INVENTORY, AUTO_INVENTORY_BYTES);
    }

    /**
     * Sends a command that reads settings, and returns the reply's data, which has at least {@code bytes} bytes.
     * Returns empty if the reader refuses the command.
     *
     * <p>If no reply arrives, the outcome depends on the link. Over USB the result is empty, because USB models lack
     * these commands. Ethernet models have them all, so on other links the command is sent once more, and a second
     * missing reply is an error.
     */
    public static Optional<byte[]> read(CommandChannel channel, Request request, int bytes) {
        return channel.sendIfSupported(request)
                .or(() -> RrhfCodec.isUsb(channel.session()) ? Optional.empty() : Optional.of(channel.send(request)))
                .filter(RrhfErrors::isOk)
                .map(reply -> {
                    if (reply.data().length < bytes) {
                        throw channel.malformedReplyFailure(reply);
                    }
                    return reply.data();
                });
    }
}
