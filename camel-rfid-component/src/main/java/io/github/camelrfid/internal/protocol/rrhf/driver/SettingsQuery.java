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
     * Sends a get command and returns the reply's data, which has at least {@code bytes} bytes. The result is empty if
     * the reader refuses the command. It is also empty if a USB reader does not reply, because USB models lack the
     * commands that read settings. Ethernet models have all those commands, so over TCP an unanswered command is sent
     * once more, and a second missing reply is an error.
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
