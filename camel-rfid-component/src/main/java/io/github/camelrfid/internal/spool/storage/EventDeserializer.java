package io.github.camelrfid.internal.spool.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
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

/** Decodes the stored form of an event, as written by {@link EventSerializer}. */
public final class EventDeserializer {
    private static final int ID_BYTES = 16;
    private static final long FNV_BASIS = 0xCBF29CE484222325L;
    private static final long FNV_PRIME = 0x100000001B3L;

    private final ByteBuffer in;

    private EventDeserializer(byte[] body) {
        in = ByteBuffer.wrap(body);
    }

    public static boolean hasValidChecksum(byte[] body) {
        int end = body.length - Integer.BYTES;
        if (end <= ID_BYTES) {
            return false;
        }
        CRC32C checksum = new CRC32C();
        checksum.update(body, 0, end);
        return (int) checksum.getValue() == ByteBuffer.wrap(body).getInt(end);
    }

    public static RfidEvent event(byte[] body) {
        return new EventDeserializer(body).event();
    }

    /**
     * Returns the event's ordering key. Events with equal keys must be delivered in order.
     *
     * <p>For a tag event, the key is a 64-bit hash of the tag id. For any other event, it is a hash of the reader's
     * name and the kind of event: round, link or input. A hash collision is harmless, and only makes unrelated events
     * wait for each other.
     */
    public static long orderingKey(byte[] body) {
        EventDeserializer reader = new EventDeserializer(body);
        EventType type = EventSerializer.EVENT_TYPES.get(body[0]);
        reader.in.position(1 + ID_BYTES);
        reader.readNumber();
        byte[] name = reader.readBytes();
        return switch (type) {
            case READ, ARRIVED, MOVED, DEPARTED, PASSED -> hash(0, reader.readBytes());
            case ROUND -> hash(1, name);
            case LINK_UP, LINK_DOWN -> hash(2, name);
            case INPUT -> hash(3, name);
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
        EventType type = EventSerializer.EVENT_TYPES.get(in.get());
        UUID id = new UUID(in.getLong(), in.getLong());
        Instant time = readTime();
        String reader = readText();
        RfidEvent event = switch (type) {
            case READ -> TagEvent.of(readTag(), reader, time);
            case ARRIVED -> TagEvent.of(readTag(), reader, time).arrived(readText());
            case MOVED -> TagEvent.of(readTag(), reader, time).moved(readText(), readText());
            case DEPARTED ->
                TagEvent.of(readTag(), reader, time).departed(readText(), readTime(), readTime(), readNumber());
            case ROUND -> readRound(reader, time);
            case LINK_UP -> LinkEvent.up(reader, time);
            case LINK_DOWN -> LinkEvent.down(readText(), reader, time);
            case PASSED -> TagEvent.of(readTag(), reader, time).passed(readText(), readText());
            case INPUT -> InputEvent.of((int) readNumber(), in.get() != 0, reader, time);
        };
        return event.withEventId(id);
    }

    private TagRead readTag() {
        TagId id = TagId.of(readBytes());
        TagType type = EventSerializer.TAG_TYPES.get(in.get());
        int flags = in.get();
        Integer pc = readNumberIf(flags & EventSerializer.HAS_PC);
        Integer antenna = readNumberIf(flags & EventSerializer.HAS_ANTENNA);
        Integer rssiDbm = readNumberIf(flags & EventSerializer.HAS_RSSI);
        String data = (flags & EventSerializer.HAS_DATA) == 0 ? null : Hex.format(readBytes());
        TagRead.Details details = (flags & EventSerializer.HAS_EXTENSIONS) == 0 ? null : readExtensions();
        return new TagRead(type, id, pc, antenna, rssiDbm, data, details);
    }

    private TagRead.Details readExtensions() {
        String xpc = null;
        String tid = null;
        Instant readerTime = null;
        Integer seenCount = null;
        Integer frequencyKhz = null;
        Double phaseRadians = null;
        Double dopplerHz = null;
        for (long key = readNumber(); key != EventSerializer.END_OF_EXTENSIONS; key = readNumber()) {
            byte[] value = readBytes();
            if (key == EventSerializer.XPC_KEY) {
                xpc = Hex.format(value);
            } else if (key == EventSerializer.TID_KEY) {
                tid = Hex.format(value);
            } else if (key == EventSerializer.READER_TIME_KEY) {
                readerTime = new EventDeserializer(value).readTime();
            } else if (key == EventSerializer.SEEN_COUNT_KEY) {
                seenCount = (int) new EventDeserializer(value).readNumber();
            } else if (key == EventSerializer.FREQUENCY_KEY) {
                frequencyKhz = (int) new EventDeserializer(value).readNumber();
            } else if (key == EventSerializer.PHASE_KEY) {
                phaseRadians = ByteBuffer.wrap(value).getDouble();
            } else if (key == EventSerializer.DOPPLER_KEY) {
                dopplerHz = ByteBuffer.wrap(value).getDouble();
            }
            // The value of any other key is ignored.
        }
        return new TagRead.Details(xpc, tid, readerTime, seenCount, frequencyKhz, phaseRadians, dopplerHz);
    }

    private TagRound readRound(String reader, Instant time) {
        boolean incomplete = in.get() != 0;
        List<TagEvent> tags = new ArrayList<>();
        for (long left = readNumber(); left > 0; left--) {
            tags.add((TagEvent) event());
        }
        return TagRound.of(tags, incomplete, reader, time);
    }

    private Instant readTime() {
        return Instant.ofEpochMilli(readNumber());
    }

    private String readText() {
        return new String(readBytes(), UTF_8);
    }

    private byte[] readBytes() {
        int length = Objects.checkIndex((int) readNumber(), in.remaining());
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private @Nullable Integer readNumberIf(int flag) {
        return flag == 0 ? null : Integer.valueOf((int) readNumber());
    }

    private long readNumber() {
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
