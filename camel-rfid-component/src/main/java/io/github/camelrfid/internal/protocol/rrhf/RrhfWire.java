package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.reader.field.Unsigned;
import io.github.camelrfid.internal.session.Framer;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.internal.session.Wire;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** A frame is: length (of all but the CRC), command, a reply's status, data, CRC. Words go high byte first. */
final class RrhfWire implements Wire {
    static final int NO_ADDRESS = 0;
    static final int OK = 0x0000;
    /** The only error. It also means "no tag". */
    static final int ERROR = 0xFFFF;

    /** The reader's information, then two questions that any label may answer and that leave it as it was. */
    private static final List<Request> PROBES =
            List.of(Request.of(0xF000), Request.of(0x100E, (byte) 0x02), Request.of(0x1001, (byte) 0x26));

    /** Set and get. Flags and relay settings come first, then a Mifare key and the data that admits a card. */
    private static final Set<Integer> AUTO_INVENTORY_CODES = Set.of(0xF021, 0xF023);

    private static final int KEY_IN_AUTO_INVENTORY = 9;

    private final boolean checkCrc;

    RrhfWire(boolean checkCrc) {
        this.checkCrc = checkCrc;
    }

    @Override
    public Framer newFramer() {
        return new RrhfFramer(checkCrc);
    }

    @Override
    public byte[] encode(int address, Request request) {
        int length = 3 + request.data().length;
        ByteBuffer frame = ByteBuffer.allocate(length + 2)
                .put((byte) length)
                .putShort((short) request.code())
                .put(request.data());
        return frame.putShort((short) crc(frame.array(), 0, length)).array();
    }

    /** CCITT's polynomial, but each byte goes into the low half. */
    static int crc(byte[] bytes, int from, int to) {
        int crc = 0xFFFF;
        for (int i = from; i < to; i++) {
            crc ^= bytes[i] & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
            }
        }
        return ~crc & 0xFFFF;
    }

    @Override
    public int publicAddress() {
        return NO_ADDRESS;
    }

    @Override
    public List<Request> probes() {
        return PROBES;
    }

    @Override
    public BitSet secretsIn(byte[] frame, boolean fromHost) {
        int code = Unsigned.word(frame, 1);
        int from = (fromHost ? 3 : 5) + (AUTO_INVENTORY_CODES.contains(code) ? KEY_IN_AUTO_INVENTORY : 0);
        return Wire.hiding(from, frame.length - 2, frame.length - 2, frame.length);
    }

    @Override
    public String noiseHint() {
        return "check that the reader is an rrhf; if all its replies are skipped, try checkCrc=false";
    }
}
