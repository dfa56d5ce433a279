package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Reads the fields of an LLRP request or parameter, and then its child parameters, in the order that the standard
 * defines. A missing field or a child parameter in the wrong place causes a {@link RefusalException}.
 */
final class LlrpFieldParser {
    private final int type;
    private final byte[] bytes;
    private int position;

    LlrpFieldParser(int type, byte[] bytes) {
        this.type = type;
        this.bytes = bytes;
    }

    int type() {
        return type;
    }

    /** Returns the bytes of all fields and child parameters, including those that have already been read. */
    byte[] body() {
        return bytes.clone();
    }

    byte[] bytes(int length) {
        if (length > bytes.length - position) {
            throw RefusalException.notUnderstood(RefusalException.BAD_FIELD, "Type " + type + " is too short");
        }
        position += length;
        return Bytes.slice(bytes, position - length, length);
    }

    int u8() {
        return Bytes.u8(bytes(1), 0);
    }

    int u16() {
        return Bytes.u16(bytes(2), 0);
    }

    long u32() {
        return ((long) u16() << 16) | u16();
    }

    boolean flag() {
        return (u8() & 0x80) != 0;
    }

    /** Reads a duration in milliseconds, and returns it in microseconds. */
    long millisAsMicros() {
        return u32() * 1000;
    }

    BitString bits() {
        int length = u16();
        return new BitString(length, bytes((length + 7) / 8));
    }

    /** Parses the next child parameter, which must have the given type. The parser must read that whole parameter. */
    <T> T one(int childType, Function<LlrpFieldParser, T> parser) {
        return optional(childType, parser).orElseThrow(() -> missing(childType));
    }

    <T> Optional<T> optional(int childType, Function<LlrpFieldParser, T> parser) {
        return nextType() == childType ? Optional.of(parseNext(parser)) : Optional.empty();
    }

    <T> List<T> all(int childType, Function<LlrpFieldParser, T> parser) {
        return all(Set.of(childType), parser);
    }

    /** Parses consecutive child parameters, and stops at the first one that has none of the given types. */
    <T> List<T> all(Set<Integer> childTypes, Function<LlrpFieldParser, T> parser) {
        List<T> parsed = new ArrayList<>();
        while (childTypes.contains(nextType())) {
            parsed.add(parseNext(parser));
        }
        return parsed;
    }

    <T> List<T> oneOrMore(int childType, Function<LlrpFieldParser, T> parser) {
        List<T> parsed = all(childType, parser);
        if (parsed.isEmpty()) {
            throw missing(childType);
        }
        return parsed;
    }

    /** Consumes the remaining bytes, and returns a new {@code LlrpFieldParser} for them. */
    LlrpFieldParser rest() {
        return new LlrpFieldParser(type, bytes(bytes.length - position));
    }

    void requireEnd() {
        if (position < bytes.length) {
            throw RefusalException.notUnderstood(
                    RefusalException.UNEXPECTED_PARAMETER,
                    "Type " + type + " has an unexpected parameter or extra bytes at offset " + position);
        }
    }

    private int nextType() {
        return bytes.length - position < 4 ? -1 : Bytes.u16(bytes, position);
    }

    private <T> T parseNext(Function<LlrpFieldParser, T> parser) {
        int childType = u16();
        int length = u16();
        if (length < 4) {
            throw RefusalException.notUnderstood(
                    RefusalException.BAD_PARAMETER, "Parameter " + childType + " has the length " + length);
        }
        LlrpFieldParser child = new LlrpFieldParser(childType, bytes(length - 4));
        T parsed = parser.apply(child);
        child.requireEnd();
        return parsed;
    }

    private RefusalException missing(int childType) {
        return RefusalException.notUnderstood(
                RefusalException.MISSING_PARAMETER, "Type " + type + " lacks parameter " + childType);
    }
}
