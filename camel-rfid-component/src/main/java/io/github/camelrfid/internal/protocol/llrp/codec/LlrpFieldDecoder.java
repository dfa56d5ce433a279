package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads the fields of a message or parameter in order. Child parameters are split only one level at a time, when the caller
 * asks for them, so deeply nested input cannot exhaust the stack. A method that would read past the end throws a {@link
 * MalformedMessageException}.
 */
public final class LlrpFieldDecoder {
    /**
     * The most parameters that are accepted in one list, which limits the memory that a parsed message uses. The
     * longest list that real readers send, the table of power levels, has a few hundred entries.
     */
    private static final int MAX_PARAMETERS = 65_536;

    private final byte[] bytes;
    private final int end;
    private int position;

    public LlrpFieldDecoder(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        this.position = from;
        this.end = to;
    }

    /** Returns a decoder for the body of the message. */
    public static LlrpFieldDecoder of(Frame message) {
        return new LlrpFieldDecoder(message.data(), 0, message.data().length);
    }

    /** Skips {@code count} bytes, and returns the index of the first of them. */
    private int take(int count) {
        if (count > remaining()) {
            throw new MalformedMessageException(
                    "a value of " + count + " bytes extends past the end of its parameter or message");
        }
        position += count;
        return position - count;
    }

    public int remaining() {
        return end - position;
    }

    /** Returns the index of the next field in the underlying array. */
    int position() {
        return position;
    }

    public LlrpFieldDecoder skip(int count) {
        take(count);
        return this;
    }

    public int u8() {
        return bytes[take(1)] & 0xFF;
    }

    /** Reads a byte of which only the top bit is used. */
    public boolean flag() {
        return u8() >= 0x80;
    }

    public int u16() {
        return BigEndian.word(bytes, take(2));
    }

    public int s16() {
        return (short) u16();
    }

    public long u32() {
        return (long) u16() << 16 | u16();
    }

    /** Reads 64 bits. The result is negative if the top bit is set. */
    public long u64() {
        return u32() << 32 | u32();
    }

    public byte[] bytes(int count) {
        int from = take(count);
        return Arrays.copyOfRange(bytes, from, from + count);
    }

    /** Reads a count of 16-bit words, and returns the bytes of those words. */
    public byte[] words() {
        return bytes(2 * u16());
    }

    /** Reads a count of bytes and UTF-8 text. Control characters are escaped, so that the text is safe to log. */
    public String text() {
        String text = new String(bytes(u16()), StandardCharsets.UTF_8);
        int terminator = text.indexOf('\0');
        return TextUtils.printable((terminator < 0 ? text : text.substring(0, terminator)).strip());
    }

    /**
     * Splits the remaining bytes into parameters. Parsing stops at a type-value (TV) parameter of an unknown type. Such
     * a parameter has no length field, so it cannot be skipped.
     */
    public LlrpParameterList parameters() {
        List<LlrpParameter> found = new ArrayList<>();
        while (remaining() > 0) {
            boolean fixedSize = bytes[position] < 0;
            int type = fixedSize ? u8() & 0x7F : u16() & 0x3FF;
            int length = fixedSize ? ParameterType.valueBytes(type) : u16() - 4;
            if (fixedSize && length == 0) {
                break;
            }
            if (length < 0) {
                throw new MalformedMessageException("the parameter " + type + " is shorter than its own header");
            }
            if (found.size() == MAX_PARAMETERS) {
                throw new MalformedMessageException("there are more than " + MAX_PARAMETERS + " parameters in a row");
            }
            int from = take(length);
            found.add(new LlrpParameter(type, bytes, from, from + length));
        }
        return new LlrpParameterList(found);
    }
}
