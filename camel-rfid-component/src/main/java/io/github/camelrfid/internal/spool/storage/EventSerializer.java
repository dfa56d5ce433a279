package io.github.camelrfid.internal.spool.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Encodes an event in the stored form that docs/reference/spool-format.md specifies. Existing spools must stay
 * readable.
 */
public final class EventSerializer {
    /** A type is stored as its index in these lists, so new types may only be appended. */
    static final List<EventType> EVENT_TYPES = List.of(
            EventType.READ,
            EventType.ARRIVED,
            EventType.MOVED,
            EventType.DEPARTED,
            EventType.ROUND,
            EventType.LINK_UP,
            EventType.LINK_DOWN,
            EventType.PASSED,
            EventType.INPUT);

    public static final List<TagType> TAG_TYPES = List.of(TagType.GEN2, TagType.ISO15693, TagType.ISO14443A);

    static final int HAS_PC = 1;
    static final int HAS_ANTENNA = 2;
    static final int HAS_RSSI = 4;
    static final int HAS_DATA = 8;

    /**
     * The flag which says that extension fields follow the fixed fields. Each extension consists of a key, a length and
     * a value, and the key {@link #END_OF_EXTENSIONS} ends the list. The deserializer skips unknown keys, so a new
     * field needs only a new key.
     */
    static final int HAS_EXTENSIONS = 16;

    static final int END_OF_EXTENSIONS = 0;
    static final int XPC_KEY = 1;
    static final int TID_KEY = 2;
    static final int READER_TIME_KEY = 3;
    static final int SEEN_COUNT_KEY = 4;
    static final int FREQUENCY_KEY = 5;
    static final int PHASE_KEY = 6;
    static final int DOPPLER_KEY = 7;

    private final CRC32C checksum = new CRC32C();
    private ByteBuffer out = ByteBuffer.allocate(256);

    public byte[] serialize(RfidEvent event) {
        out.clear();
        writeEvent(event);
        checksum.reset();
        checksum.update(out.array(), 0, out.position());
        ensureCapacity(Integer.BYTES).putInt((int) checksum.getValue());
        return Arrays.copyOf(out.array(), out.position());
    }

    private void writeEvent(RfidEvent event) {
        UUID id = UUID.fromString(event.eventId());
        writeByte(EVENT_TYPES.indexOf(event.type()));
        ensureCapacity(2 * Long.BYTES).putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
        writeTime(event.time());
        writeText(event.reader());
        if (event instanceof TagEvent tag) {
            writeTag(tag.read());
            writePresence(tag);
        } else if (event instanceof TagRound round) {
            writeByte(round.incomplete() ? 1 : 0);
            writeNumber(round.tags().size());
            round.tags().forEach(this::writeEvent);
        } else if (event instanceof LinkEvent link && link.type() == EventType.LINK_DOWN) {
            writeText(link.reason());
        } else if (event instanceof InputEvent input) {
            writeNumber(input.pin());
            writeByte(input.on() ? 1 : 0);
        }
    }

    private void writeTag(TagRead read) {
        TagRead.Details details = read.details();
        writeBytes(read.tagId().bytes());
        writeByte(TAG_TYPES.indexOf(read.tagType()));
        writeByte((read.pc() == null ? 0 : HAS_PC)
                | (read.antenna() == null ? 0 : HAS_ANTENNA)
                | (read.rssiDbm() == null ? 0 : HAS_RSSI)
                | (read.data() == null ? 0 : HAS_DATA)
                | (details == null ? 0 : HAS_EXTENSIONS));
        writeNumberIfPresent(read.pc());
        writeNumberIfPresent(read.antenna());
        writeNumberIfPresent(read.rssiDbm());
        if (read.data() != null) {
            writeBytes(Hex.parse(read.data()));
        }
        if (details != null) {
            writeExtensions(details);
        }
    }

    private void writeExtensions(TagRead.Details details) {
        writeHexExtension(XPC_KEY, details.xpc());
        writeHexExtension(TID_KEY, details.tid());
        Instant readerTime = details.readerTime();
        writeNumberExtension(READER_TIME_KEY, readerTime == null ? null : readerTime.toEpochMilli());
        writeNumberExtension(SEEN_COUNT_KEY, details.seenCount());
        writeNumberExtension(FREQUENCY_KEY, details.frequencyKhz());
        writeDecimalExtension(PHASE_KEY, details.phaseRadians());
        writeDecimalExtension(DOPPLER_KEY, details.dopplerHz());
        writeNumber(END_OF_EXTENSIONS);
    }

    private void writeNumberExtension(int key, @Nullable Number value) {
        if (value != null) {
            writeNumber(key);
            // Reserve one byte for the length of the encoded number, and fill it in after the number has been written.
            // One byte is enough, because the number takes at most ten bytes.
            int lengthPosition = out.position();
            writeByte(0);
            writeNumber(value.longValue());
            out.put(lengthPosition, (byte) ((out.position() - lengthPosition - 1) << 1));
        }
    }

    private void writeDecimalExtension(int key, @Nullable Double value) {
        if (value != null) {
            writeNumber(key);
            writeNumber(Double.BYTES);
            ensureCapacity(Double.BYTES).putDouble(value);
        }
    }

    private void writeHexExtension(int key, @Nullable String hex) {
        if (hex != null) {
            writeNumber(key);
            writeBytes(Hex.parse(hex));
        }
    }

    private void writePresence(TagEvent tag) {
        if (tag.type() != EventType.READ) {
            writeText(tag.zone());
        }
        if (tag.type() == EventType.MOVED || tag.type() == EventType.PASSED) {
            writeText(tag.fromZone());
        } else if (tag.type() == EventType.DEPARTED) {
            writeTime(tag.firstSeen());
            writeTime(tag.lastSeen());
            writeNumber(requireNonNull(tag.readCount()));
        }
    }

    private void writeTime(@Nullable Instant time) {
        writeNumber(requireNonNull(time).toEpochMilli());
    }

    private void writeText(@Nullable String text) {
        writeBytes(requireNonNull(text).getBytes(UTF_8));
    }

    private void writeBytes(byte[] bytes) {
        writeNumber(bytes.length);
        ensureCapacity(bytes.length).put(bytes);
    }

    private void writeNumberIfPresent(@Nullable Integer value) {
        if (value != null) {
            writeNumber(value);
        }
    }

    /** Writes a zigzag-encoded varint: seven bits in each byte, least significant first. */
    private void writeNumber(long value) {
        long rest = (value << 1) ^ (value >> 63);
        for (; rest >>> 7 != 0; rest >>>= 7) {
            writeByte((int) rest | 0x80);
        }
        writeByte((int) rest);
    }

    private void writeByte(int value) {
        ensureCapacity(1).put((byte) value);
    }

    private ByteBuffer ensureCapacity(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(2 * (out.position() + bytes)).put(out.flip());
        }
        return out;
    }
}
