package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.TagDatabase;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Accesses the soh reader's tag database, a ring buffer in which the reader stores its reads in continuous mode. */
final class SohDatabase implements TagDatabase {
    private static final Request COUNT = Request.of(SohCodec.COUNT_DATABASE);
    private static final int CONTINUOUS_MODE_OFF = 0x01;

    private final ReaderSession session;
    private final SohDriver driver;

    SohDatabase(ReaderSession session, SohDriver driver) {
        this.session = session;
        this.driver = driver;
    }

    @Override
    public long count(CommandChannel channel) {
        Frame reply = requireSuccess(channel.send(COUNT));
        if (reply.data().length != Integer.BYTES) {
            throw channel.malformedReplyFailure(reply);
        }
        return Integer.toUnsignedLong(
                ByteBuffer.wrap(reply.data()).order(ByteOrder.LITTLE_ENDIAN).getInt());
    }

    @Override
    public List<StoredRecord> peek(CommandChannel channel, int maxRecords) {
        return read(channel, Request.of(SohCodec.READ_DATABASE, (byte) maxRecords, (byte) 0));
    }

    @Override
    public List<StoredRecord> remove(CommandChannel channel, int maxRecords) {
        return read(
                channel,
                Request.of(SohCodec.READ_DATABASE, (byte) maxRecords, (byte) 1)
                        .changing()
                        .withReadsInReply());
    }

    private List<StoredRecord> read(CommandChannel channel, Request request) {
        return SohDriver.recordsOf(requireSuccess(channel.send(request)), channel).stream()
                .map(record -> new StoredRecord(record.bytes(), driver.acceptTagCrc(record) ? record.read() : null))
                .toList();
    }

    private Frame requireSuccess(Frame reply) {
        if (reply.status() == SohCodec.OK) {
            return reply;
        }
        if (reply.data().length > 0 && reply.dataByte(0) == CONTINUOUS_MODE_OFF) {
            throw new RefusedException(
                    "The " + session + " keeps no tag database, because its continuous mode is off. Set"
                            + " {\"continuousMode\":true} with the operation setConfig or the option config",
                    Hex.ofByte(reply.status()) + Hex.ofByte(CONTINUOUS_MODE_OFF),
                    "continuous mode is off");
        }
        throw SohErrors.refused(session, "to read its tag database", reply);
    }
}
