package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The sections of the soh configuration, in the order in which they are written. {@code toString} returns the name that
 * users give.
 */
enum SohConfigSection {
    ANTENNAS(2, 0),
    CHANNELS(3, 204),
    DATABASE(4, 16),
    GEN2(5, 32),
    GENERAL(0, 100);

    private final int number;
    private final int bytes;

    SohConfigSection(int number, int bytes) {
        this.number = number;
        this.bytes = bytes;
    }

    byte number() {
        return (byte) number;
    }

    byte[] read(CommandChannel channel) {
        Frame reply = channel.send(Request.of(SohCodec.READ_SECTION, number()));
        SohErrors.requireSuccess(channel.session(), "to read its section " + this, reply);
        if (!acceptsLength(reply.data().length)) {
            throw channel.malformedReplyFailure(reply);
        }
        return reply.data();
    }

    /**
     * Returns whether a reply of this length can be this configuration section.
     *
     * <p>Newer firmware may extend a section, so a longer reply is normally accepted. There are two exceptions. A reply
     * that has exactly the length of another section is rejected: replies do not name their section, so it may really
     * be that other section. And the antenna section is accepted only if it consists of whole antenna entries.
     */
    private boolean acceptsLength(int length) {
        return hasExactLength(length)
                || (this != ANTENNAS
                        && length > bytes
                        && Stream.of(values()).noneMatch(any -> any.hasExactLength(length)));
    }

    private boolean hasExactLength(int length) {
        return this == ANTENNAS
                ? length > 0
                        && length % SohAntennaSettings.BYTES == 0
                        && length <= SohAntennaSettings.MAX_ANTENNAS * SohAntennaSettings.BYTES
                : length == bytes;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
