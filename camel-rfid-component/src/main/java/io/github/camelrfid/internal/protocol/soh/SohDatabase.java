package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.reader.TagDatabase;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** The ring of reads that the reader fills in continuous mode. */
final class SohDatabase implements TagDatabase {
    private static final Request COUNT = Request.of(SohWire.COUNT_DATABASE);
    private static final int CONTINUOUS_MODE_OFF = 0x01;

    private final Station station;
    private final SohDriver driver;

    SohDatabase(Station station, SohDriver driver) {
        this.station = station;
        this.driver = driver;
    }

    @Override
    public long count(Conversation talk) {
        Frame reply = accepted(talk.ask(COUNT));
        if (reply.data().length != Integer.BYTES) {
            throw talk.senseless(reply);
        }
        return Integer.toUnsignedLong(
                ByteBuffer.wrap(reply.data()).order(ByteOrder.LITTLE_ENDIAN).getInt());
    }

    @Override
    public List<Stored> peek(Conversation talk, int most) {
        return read(talk, Request.of(SohWire.READ_DATABASE, (byte) most, (byte) 0));
    }

    @Override
    public List<Stored> remove(Conversation talk, int most) {
        return read(
                talk,
                Request.of(SohWire.READ_DATABASE, (byte) most, (byte) 1)
                        .changing()
                        .yieldingReads());
    }

    private List<Stored> read(Conversation talk, Request request) {
        return SohDriver.recordsOf(accepted(talk.ask(request)), talk).stream()
                .map(record -> new Stored(record.bytes(), driver.keeps(record) ? record.read() : null))
                .toList();
    }

    private Frame accepted(Frame reply) {
        if (reply.status() == SohWire.OK) {
            return reply;
        }
        if (reply.data().length > 0 && reply.at(0) == CONTINUOUS_MODE_OFF) {
            throw new RefusedException(
                    "The " + station + " keeps no tag database, as its continuous mode is off. Give it"
                            + " {\"continuousMode\":true} with the operation setConfig or the option config",
                    Hex.ofByte(reply.status()) + Hex.ofByte(CONTINUOUS_MODE_OFF),
                    "continuous mode is off");
        }
        throw SohErrors.refused(station, "to read its tag database", reply);
    }
}
