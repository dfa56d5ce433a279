package io.github.camelrfid.internal.spool;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads what {@link BodyWriter} wrote. */
final class BodyReader {
    private static final int ID_BYTES = 16;
    private static final long FNV_BASIS = 0xCBF29CE484222325L;
    private static final long FNV_PRIME = 0x100000001B3L;

    private final ByteBuffer in;

    private BodyReader(byte[] body) {
        in = ByteBuffer.wrap(body);
    }

    static boolean isSound(byte[] body) {
        int end = body.length - Integer.BYTES;
        if (end <= ID_BYTES) {
            return false;
        }
        CRC32C checksum = new CRC32C();
        checksum.update(body, 0, end);
        return (int) checksum.getValue() == ByteBuffer.wrap(body).getInt(end);
    }

    static RfidEvent event(byte[] body) {
        return new BodyReader(body).event();
    }

    /**
     * What the events that must not overtake each other have in common: the tag, or else the reader and whether they are
     * rounds. Two that share this 64-bit hash by chance only wait for each other.
     */
    static long lane(byte[] body) {
        BodyReader reader = new BodyReader(body);
        EventType type = BodyWriter.EVENT_TYPES.get(body[0]);
        reader.in.position(1 + ID_BYTES);
        reader.number();
        byte[] name = reader.bytes();
        return switch (type) {
            case READ, ARRIVED, MOVED, DEPARTED -> hash(0, reader.bytes());
            case ROUND -> hash(1, name);
            case LINK_UP, LINK_DOWN -> hash(2, name);
        };
    }

    private static long hash(int kind, byte[] bytes) {
        long hash = (FNV_BASIS ^ kind) * FNV_PRIME;
        for (byte b : bytes) {
            hash = (hash ^ (b & 0xFF)) * FNV_PRIME;
        }
        return hash;
    }

    private RfidEvent event() {
        EventType type = BodyWriter.EVENT_TYPES.get(in.get());
        UUID id = new UUID(in.getLong(), in.getLong());
        Instant time = time();
        String reader = text();
        RfidEvent event = switch (type) {
            case READ -> TagEvent.of(read(), reader, time);
            case ARRIVED -> TagEvent.of(read(), reader, time).arrived(text());
            case MOVED -> TagEvent.of(read(), reader, time).moved(text(), text());
            case DEPARTED -> TagEvent.of(read(), reader, time).departed(text(), time(), time(), number());
            case ROUND -> round(reader, time);
            case LINK_UP -> LinkEvent.up(reader, time);
            case LINK_DOWN -> LinkEvent.down(text(), reader, time);
        };
        return event.withEventId(id);
    }

    private TagRead read() {
        TagId id = TagId.of(bytes());
        TagType type = BodyWriter.TAG_TYPES.get(in.get());
        int known = in.get();
        Integer pc = numberIf(known & BodyWriter.HAS_PC);
        Integer antenna = numberIf(known & BodyWriter.HAS_ANTENNA);
        Integer rssiDbm = numberIf(known & BodyWriter.HAS_RSSI);
        String data = (known & BodyWriter.HAS_DATA) == 0 ? null : Hex.format(bytes());
        String xpc = null;
        if ((known & BodyWriter.HAS_EXTENSIONS) != 0) {
            for (long key = number(); key != BodyWriter.END_OF_EXTENSIONS; key = number()) {
                // The value of an unknown key is read and ignored.
                byte[] value = bytes();
                if (key == BodyWriter.XPC_KEY) {
                    xpc = Hex.format(value);
                }
            }
        }
        return new TagRead(type, id, pc, antenna, rssiDbm, data, xpc);
    }

    private TagRound round(String reader, Instant time) {
        boolean incomplete = in.get() != 0;
        List<TagEvent> tags = new ArrayList<>();
        for (long left = number(); left > 0; left--) {
            tags.add((TagEvent) event());
        }
        return TagRound.of(tags, incomplete, reader, time);
    }

    private Instant time() {
        return Instant.ofEpochMilli(number());
    }

    private String text() {
        return new String(bytes(), UTF_8);
    }

    private byte[] bytes() {
        int length = Objects.checkIndex((int) number(), in.remaining());
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private @Nullable Integer numberIf(int flag) {
        return flag == 0 ? null : Integer.valueOf((int) number());
    }

    private long number() {
        long zigzag = 0;
        byte next;
        int shift = 0;
        do {
            next = in.get();
            zigzag |= (next & 0x7FL) << shift;
            shift += 7;
        } while (next < 0);
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }
}
