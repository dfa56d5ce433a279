package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.BigEndian;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** Builds a message or a parameter from its fields and child parameters, in the order of the calls. */
public final class LlrpWriter {
    private static final int HEADER_BYTES = 4;

    private final int type;
    private final boolean hasHeader;
    private final ByteArrayOutputStream content = new ByteArrayOutputStream();

    private LlrpWriter(int type, boolean hasHeader) {
        this.type = type;
        this.hasHeader = hasHeader;
    }

    public static LlrpWriter message(int type) {
        return new LlrpWriter(type, false);
    }

    public static LlrpWriter parameter(int type) {
        return new LlrpWriter(type, true);
    }

    /** Starts a parameter that a vendor has defined. */
    public static LlrpWriter custom(long vendor, int subtype) {
        return parameter(ParameterType.CUSTOM).u32(vendor).u32(subtype);
    }

    /** Starts a sequence of fields and parameters without a header, to be added to a message or parameter later. */
    public static LlrpWriter fields() {
        return new LlrpWriter(0, false);
    }

    private LlrpWriter unsigned(long value, int bytes) {
        if (value >>> (8 * bytes) != 0) {
            throw new IllegalArgumentException("a number does not fit into its LLRP field of " + bytes + " bytes");
        }
        return bytes(BigEndian.toBytes(value, bytes));
    }

    public LlrpWriter u8(int value) {
        return unsigned(value, 1);
    }

    public LlrpWriter u16(int value) {
        return unsigned(value, 2);
    }

    public LlrpWriter u32(long value) {
        return unsigned(value, 4);
    }

    /** Writes a byte of which only the top bit is used. */
    public LlrpWriter flag(boolean value) {
        return u8(value ? 0x80 : 0);
    }

    public LlrpWriter bytes(byte[] value) {
        content.writeBytes(value);
        return this;
    }

    /** Writes the number of 16-bit words, and then the words. */
    public LlrpWriter words(byte[] value) {
        return u16(value.length / 2).bytes(value);
    }

    /** Writes the number of bits, and then the bytes that hold the first {@code count} bits of the value. */
    public LlrpWriter bits(int count, byte[] value) {
        return u16(count).bytes(Arrays.copyOf(value, (count + 7) / 8));
    }

    public LlrpWriter add(LlrpWriter child) {
        return bytes(child.toBytes());
    }

    public boolean isEmpty() {
        return content.size() == 0;
    }

    /** Returns a parameter with its header, or the body of a message. */
    public byte[] toBytes() {
        byte[] body = content.toByteArray();
        return hasHeader
                ? fields().u16(type).u16(HEADER_BYTES + body.length).bytes(body).toBytes()
                : body;
    }

    public Request toRequest() {
        return Request.of(type, toBytes());
    }
}
