package io.github.camelrfid.simulator.internal.llrp;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Builds an LLRP message or parameter from its fields and child parameters. */
final class LlrpFieldWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final int type;

    private LlrpFieldWriter(int type) {
        this.type = type;
    }

    /** Starts a parameter or a message of the given type. */
    static LlrpFieldWriter of(int type) {
        return new LlrpFieldWriter(type);
    }

    static LlrpFieldWriter custom(int vendor, int subtype) {
        return of(ParameterType.CUSTOM).u32(vendor).u32(subtype);
    }

    static LlrpFieldWriter status(int code, String text) {
        return of(ParameterType.STATUS).u16(code).text(text);
    }

    LlrpFieldWriter u8(int value) {
        out.write(value);
        return this;
    }

    LlrpFieldWriter u16(int value) {
        return u8(value >> 8).u8(value);
    }

    LlrpFieldWriter u32(long value) {
        return u16((int) (value >> 16)).u16((int) value);
    }

    LlrpFieldWriter u64(long value) {
        return u32(value >> 32).u32(value);
    }

    LlrpFieldWriter flag(boolean on) {
        return u8(on ? 0x80 : 0);
    }

    LlrpFieldWriter bytes(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    LlrpFieldWriter words(byte[] bytes) {
        return u16(bytes.length / 2).bytes(bytes);
    }

    LlrpFieldWriter text(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return u16(bytes.length).bytes(bytes);
    }

    LlrpFieldWriter add(LlrpFieldWriter child) {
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
