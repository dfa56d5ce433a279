package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.session.ReaderSession;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Encodes {@code rrhf} requests, and defines the protocol's command codes. This class also lists the requests that test
 * whether the reader is online, and finds the passwords and keys in a frame.
 *
 * <p>A frame has these fields, in order: length (1 byte), command code (2 bytes), status (2 bytes, only in replies),
 * data, and CRC (2 bytes). The length counts all bytes except the CRC. Two-byte values are big-endian.
 */
public record RrhfCodec(boolean checkCrc) implements ProtocolCodec {
    static final int NO_ADDRESS = 0;
    static final int OK = 0x0000;
    /** The reader's only error status. The reader also uses it when no tag is present. */
    static final int ERROR = 0xFFFF;

    // Command codes that are used in more than one place.
    public static final int ONE_SLOT_INVENTORY = 0x1001;
    public static final int SIXTEEN_SLOT_INVENTORY = 0x1002;
    public static final int READ_BLOCK = 0x1006;
    public static final int WRITE_BLOCK = 0x1007;
    public static final int LOCK_BLOCK = 0x1008;
    public static final int READ_BLOCKS = 0x1009;
    public static final int SYSTEM_INFORMATION = 0x100E;
    public static final int GET_LOCKS = 0x100F;
    public static final int PRESENT_PASSWORD = 0x1106;
    public static final int DESTROY = 0x110C;
    public static final int ENABLE_PRIVACY = 0x110D;
    public static final int QUIET_PERSISTENTLY = 0x1113;
    public static final int FULL_INVENTORY = 0x1F01;
    public static final int WRITE_BLOCKS = 0x1F02;
    public static final int HALT = 0x2005;
    public static final int AUTHENTICATE = 0x2101;
    public static final int CLASSIC_READ = 0x2102;
    public static final int CLASSIC_WRITE = 0x2103;
    public static final int ULTRALIGHT_READ = 0x2201;
    public static final int ULTRALIGHT_WRITE = 0x2202;
    public static final int CARD_INVENTORY = 0x2F01;
    public static final int SELECT_BY_UID = 0x2F02;
    public static final int READER_INFORMATION = 0xF000;
    public static final int MORE_UIDS = 0xF002;
    public static final int AUTO_INVENTORY_ISO15693 = 0xF007;
    public static final int AUTO_INVENTORY_ISO14443 = 0xF008;
    public static final int SET_AUTO_INVENTORY = 0xF021;
    public static final int GET_AUTO_INVENTORY = 0xF023;
    public static final int REGISTER_CARD = 0xF025;

    // Bits in the first byte of the auto inventory settings.
    static final int ISO15693_ENABLED_BIT = 0x01;
    static final int ISO14443_ENABLED_BIT = 0x02;

    /** This request is marked secret because its reply contains a Mifare key. */
    static final Request READ_AUTO_INVENTORY = Request.of(GET_AUTO_INVENTORY).secret();

    /**
     * The requests that can be sent to test whether the reader answers. None of them changes anything: one asks for the
     * reader information, and two are ISO 15693 queries without a UID.
     */
    private static final List<Request> PROBES = List.of(
            Request.of(READER_INFORMATION),
            Request.of(SYSTEM_INFORMATION, (byte) 0x02),
            Request.of(ONE_SLOT_INVENTORY, (byte) 0x26));

    /**
     * The commands that set and get the auto inventory settings. Those settings start with flags and relay settings,
     * which are not secret. The rest is secret: the Mifare key and the block data by which the reader filters cards.
     */
    private static final Set<Integer> AUTO_INVENTORY_CODES = Set.of(SET_AUTO_INVENTORY, GET_AUTO_INVENTORY);

    private static final int AUTO_INVENTORY_KEY_OFFSET = 9;

    @Override
    public FrameDecoder newFrameDecoder() {
        return new RrhfFrameDecoder(checkCrc);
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

    /**
     * Computes the reader's CRC. It uses the CCITT polynomial, but unlike CRC-CCITT it XORs each byte into the low byte
     * of the register.
     */
    public static int crc(byte[] bytes, int from, int to) {
        int crc = 0xFFFF;
        for (int i = from; i < to; i++) {
            crc ^= bytes[i] & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
            }
        }
        return ~crc & 0xFFFF;
    }

    static boolean isUsb(ReaderSession session) {
        return session.transport().equals("usb");
    }

    @Override
    public int broadcastAddress() {
        return NO_ADDRESS;
    }

    @Override
    public List<Request> probes() {
        return PROBES;
    }

    /**
     * Returns whether the reader may have sent this frame without a request. It is not known which inventory command's
     * code a real reader uses for pushed reads, so this is true for the codes of all inventory commands.
     */
    @Override
    public boolean mayBePushed(Frame frame) {
        return RrhfFrameDecoder.isInventoryCode(frame.code());
    }

    @Override
    public BitSet findSecrets(byte[] frame, boolean fromHost) {
        int code = BigEndian.word(frame, 1);
        int from = (fromHost ? 3 : 5) + (AUTO_INVENTORY_CODES.contains(code) ? AUTO_INVENTORY_KEY_OFFSET : 0);
        return ProtocolCodec.secretRange(from, frame.length - 2, frame.length - 2, frame.length);
    }

    @Override
    public String noiseHint() {
        return "check that the reader uses the protocol rrhf; if all"
                + " its replies are discarded, try checkCrc=false";
    }
}
