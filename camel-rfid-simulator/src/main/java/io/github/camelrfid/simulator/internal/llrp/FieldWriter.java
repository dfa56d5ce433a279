package io.github.camelrfid.simulator.internal.llrp;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Builds an LLRP message or parameter from its fields and child parameters. */
final class FieldWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final int type;

    private FieldWriter(int type) {
        this.type = type;
    }

    /** Starts a parameter or a message of the given type. */
    static FieldWriter of(int type) {
        return new FieldWriter(type);
    }

    static FieldWriter custom(int vendor, int subtype) {
        return of(ParameterType.CUSTOM).u32(vendor).u32(subtype);
    }

    static FieldWriter status(int code, String text) {
        return of(ParameterType.STATUS).u16(code).text(text);
    }

    FieldWriter u8(int value) {
        out.write(value);
        return this;
    }

    FieldWriter u16(int value) {
        return u8(value >> 8).u8(value);
    }

    FieldWriter u32(long value) {
        return u16((int) (value >> 16)).u16((int) value);
    }

    FieldWriter u64(long value) {
        return u32(value >> 32).u32(value);
    }

    FieldWriter flag(boolean on) {
        return u8(on ? 0x80 : 0);
    }

    FieldWriter bytes(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    FieldWriter words(byte[] bytes) {
        return u16(bytes.length / 2).bytes(bytes);
    }

    FieldWriter text(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return u16(bytes.length).bytes(bytes);
    }

    FieldWriter add(FieldWriter child) {
        return bytes(child.toParameter());
    }

    byte[] toParameter() {
        return ByteBuffer.allocate(4 + out.size())
                .putShort((short) type)
                .putShort((short) (4 + out.size()))
                .put(out.toByteArray())
                .array();
    }

    byte[] toMessage(int id) {
        int length = LlrpFraming.HEADER + out.size();
        return ByteBuffer.allocate(length)
                .putShort((short) ((LlrpFraming.VERSION << 10) | type))
                .putInt(length)
                .putInt(id)
                .put(out.toByteArray())
                .array();
    }
}
