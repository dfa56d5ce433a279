package io.github.camelrfid.internal.protocol.llrp.report;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.TagOperationIds;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.text.Hex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the entries (one for each read) in a reader's tag reports. Every read passes through this class, so for speed
 * it parses the bytes directly and builds no parameter objects.
 *
 * <p>LLRP lets a reader omit a value that equals the last value that it sent. If an entry lacks the antenna, RSSI,
 * channel, count or PC word, the decoder therefore uses the value from an earlier entry. A missing timestamp is also
 * filled in, but only from an earlier entry of the same report.
 */
public final class TagReportDecoder {
    /** Receives each tag entry. During the call, the decoder's other methods describe that entry. */
    @FunctionalInterface
    public interface Listener {
        void onEntry(TagRead read);
    }

    /** The value of {@link #roSpecId} if an entry names no ROSpec. */
    public static final long NO_ROSPEC = -1;

    private static final int TLV_HEADER_BYTES = 4;
    private static final int IMPINJ_TID = 55;

    /**
     * The maximum length of a TID in a read. If the TID is longer, the read is delivered without a TID. This bounds the
     * heap, because the event queues limit the number of reads but not their size.
     */
    private static final int MAX_TID_BYTES = 128;

    private static final int IMPINJ_PHASE = 56;
    private static final int IMPINJ_RSSI = 57;
    private static final int IMPINJ_DOPPLER = 68;
    private static final int ZEBRA_PHASE = 709;
    private static final long NO_TIME = -1;

    /** The start of the year 10000, which ISO 8601 text cannot express with four digits. */
    private static final long END_OF_TIME_MICROS = 253_402_300_800_000_000L;

    private Integer[] channelsKhz = {};

    private @Nullable Integer antenna;
    private @Nullable Integer rssiDbm;
    private @Nullable Integer seenCount;
    private @Nullable Integer lastPc;
    private int lastPcIdLength;
    private int channel;
    private long timeMicros;
    private boolean utc;

    private @Nullable TagId tagId;
    private @Nullable Integer pc;
    private @Nullable String xpc;
    private @Nullable String tid;
    private @Nullable Double phaseRadians;
    private @Nullable Double dopplerHz;
    private boolean hasLastSeen;
    private boolean hasRssi;
    private long roSpecId;
    private List<AccessResult> results = List.of();

    /** Sets the frequencies to which the channel index of an entry refers. */
    public void setChannelsKhz(List<Integer> frequencies) {
        // Ignore a frequency table with values outside the UHF band. The Bluebird FR900 reader reports such a table,
        // whose values are not in kHz.
        boolean plausible = frequencies.stream().allMatch(khz -> khz >= 800_000 && khz <= 1_000_000);
        channelsKhz = plausible ? frequencies.toArray(Integer[]::new) : new Integer[0];
    }

    /**
     * Forgets the values of earlier reads, so that they are no longer used for fields that the reader omits. Call this
     * when a new connection begins.
     */
    public void forgetValues() {
        antenna = null;
        rssiDbm = null;
        seenCount = null;
        lastPc = null;
        channel = 0;
    }

    /**
     * Decodes the body of an RO_ACCESS_REPORT. A malformed entry is skipped.
     *
     * @return false if any part of the report was malformed, so that reads may be lost
     */
    public boolean decode(byte[] body, Listener listener) {
        timeMicros = NO_TIME;
        boolean intact = true;
        int at = 0;
        while (at < body.length) {
            int end = endOfParameter(body, at, body.length);
            if (end < 0) {
                return false;
            }
            if (word(body, at) == ParameterType.TAG_REPORT_DATA) {
                TagRead read = decodeEntry(body, at + TLV_HEADER_BYTES, end);
                if (read == null) {
                    intact = false;
                } else {
                    listener.onEntry(read);
                }
            }
            at = end;
        }
        return intact;
    }

    /** Returns the id of the ROSpec that produced the current entry, or {@link #NO_ROSPEC}. */
    public long roSpecId() {
        return roSpecId;
    }

    /**
     * Returns the results of tag operations, such as writes, in the entry being decoded. If the driver has added a read
     * operation to get each tag's TID, that operation's result is left out.
     */
    public List<AccessResult> results() {
        return results;
    }

    /** Returns when the reader last saw the tag of the current entry. */
    public Optional<ReaderTime> time() {
        return timeMicros < 0 ? Optional.empty() : Optional.of(new ReaderTime(timeMicros, utc));
    }

    /** Returns the end of the TLV parameter that starts at {@code at}, or -1 if no valid parameter fits before {@code limit}. */
    private static int endOfParameter(byte[] bytes, int at, int limit) {
        if (limit - at < TLV_HEADER_BYTES || bytes[at] < 0) {
            return -1;
        }
        int length = word(bytes, at + 2);
        return length < TLV_HEADER_BYTES || length > limit - at ? -1 : at + length;
    }

    private @Nullable TagRead decodeEntry(byte[] bytes, int from, int to) {
        clearEntry();
        int at = from;
        while (at < to) {
            if (bytes[at] < 0) {
                int type = bytes[at] & 0x7F;
                int size = ParameterType.valueBytes(type);
                if (size == 0) {
                    // A type-value (TV) parameter has no length field. If its type is unknown, the rest of the entry
                    // cannot be parsed.
                    break;
                }
                if (size >= to - at) {
                    return null;
                }
                readValue(type, bytes, at + 1);
                at += 1 + size;
            } else {
                int end = endOfParameter(bytes, at, to);
                if (end < 0 || !readParameter(word(bytes, at), bytes, at + TLV_HEADER_BYTES, end)) {
                    return null;
                }
                at = end;
            }
        }
        return tagId == null ? null : toRead(tagId);
    }

    private void clearEntry() {
        tagId = null;
        pc = null;
        xpc = null;
        tid = null;
        phaseRadians = null;
        dopplerHz = null;
        hasLastSeen = false;
        hasRssi = false;
        roSpecId = NO_ROSPEC;
        results = List.of();
    }

    private TagRead toRead(TagId id) {
        if (pc != null) {
            lastPc = pc;
            lastPcIdLength = id.length();
        }
        Instant readerTime = utc && timeMicros > 0 && timeMicros < END_OF_TIME_MICROS
                ? Instant.ofEpochMilli(timeMicros / 1000)
                : null;
        Integer frequencyKhz = channel >= 1 && channel <= channelsKhz.length ? channelsKhz[channel - 1] : null;
        // A reader may omit a PC word that equals the previous one, so lastPc can come from an earlier read. A PC word
        // states the EPC's length, so lastPc is used only if that read's EPC was as long as this one.
        return new TagRead(
                TagType.GEN2,
                id,
                id.length() == lastPcIdLength ? lastPc : null,
                antenna,
                rssiDbm,
                null,
                new TagRead.Details(xpc, tid, readerTime, seenCount, frequencyKhz, phaseRadians, dopplerHz));
    }

    private void readValue(int type, byte[] bytes, int at) {
        switch (type) {
            case ParameterType.EPC_96 -> tagId = TagId.of(bytes, at, at + 12);
            case ParameterType.ANTENNA_ID -> antenna = word(bytes, at);
            case ParameterType.CHANNEL_INDEX -> channel = word(bytes, at);
            case ParameterType.TAG_SEEN_COUNT -> seenCount = word(bytes, at);
            case ParameterType.C1G2_PC -> pc = word(bytes, at);
            case ParameterType.ROSPEC_ID -> roSpecId = doubleWord(bytes, at);
            case ParameterType.C1G2_XPC_W1, ParameterType.C1G2_XPC_W2 ->
                xpc = requireNonNullElse(xpc, "") + Hex.format(bytes, at, at + 2);
            case ParameterType.PEAK_RSSI -> {
                rssiDbm = (int) bytes[at];
                hasRssi = true;
            }
            case ParameterType.FIRST_SEEN_UTC, ParameterType.FIRST_SEEN_UPTIME -> {
                if (!hasLastSeen) {
                    readTime(type == ParameterType.FIRST_SEEN_UTC, bytes, at);
                }
            }
            case ParameterType.LAST_SEEN_UTC, ParameterType.LAST_SEEN_UPTIME -> {
                readTime(type == ParameterType.LAST_SEEN_UTC, bytes, at);
                hasLastSeen = true;
            }
            default -> {}
        }
    }

    private void readTime(boolean isUtc, byte[] bytes, int at) {
        timeMicros = doubleWord(bytes, at) << 32 | doubleWord(bytes, at + 4);
        utc = isUtc;
    }

    /** Returns false if the parameter is malformed. */
    private boolean readParameter(int type, byte[] bytes, int from, int to) {
        if (type == ParameterType.EPC_DATA) {
            return readEpc(bytes, from, to);
        }
        if (type == ParameterType.CUSTOM) {
            readCustom(bytes, from, to);
        } else if (type >= ParameterType.C1G2_READ_RESULT && type <= ParameterType.C1G2_BLOCK_WRITE_RESULT) {
            return readResult(type, new LlrpFieldDecoder(bytes, from, to));
        }
        return true;
    }

    private boolean readEpc(byte[] bytes, int from, int to) {
        int length = to - from < 2 ? Integer.MAX_VALUE : (word(bytes, from) + 7) / 8;
        if (length > TagId.MAX_BYTES || length > to - from - 2) {
            return false;
        }
        tagId = TagId.of(bytes, from + 2, from + 2 + length);
        return true;
    }

    private boolean readResult(int type, LlrpFieldDecoder fields) {
        AccessResult result;
        try {
            result = AccessResult.parse(type, fields);
        } catch (MalformedMessageException e) {
            return false;
        }
        if (type == ParameterType.C1G2_READ_RESULT && result.operationId() == TagOperationIds.TID) {
            tid = result.code() == 0 && result.data().length <= MAX_TID_BYTES ? Hex.format(result.data()) : tid;
        } else {
            if (results.isEmpty()) {
                results = new ArrayList<>();
            }
            results.add(result);
        }
        return true;
    }

    /**
     * Decodes a vendor-specific parameter of a read, such as its phase or TID. Other makers use Impinj's subtype
     * numbers with different meanings, so both the vendor and the subtype are checked.
     */
    private void readCustom(byte[] bytes, int from, int to) {
        int at = from + 8;
        if (to - at < 2) {
            return;
        }
        long vendor = doubleWord(bytes, from);
        int subtype = (int) doubleWord(bytes, from + 4);
        int value = word(bytes, at);
        if (vendor == Vendor.ZEBRA && subtype == ZEBRA_PHASE) {
            phaseRadians = (short) value * (Math.PI / 32_768);
        } else if (vendor == Vendor.IMPINJ) {
            switch (subtype) {
                case IMPINJ_PHASE -> phaseRadians = (value % 4096) * (2 * Math.PI / 4096);
                case IMPINJ_DOPPLER -> dopplerHz = (short) value / 16.0;
                case IMPINJ_RSSI -> rssiDbm = hasRssi ? rssiDbm : Integer.valueOf(Math.round((short) value / 100f));
                // The reader appends a child parameter to a TID that failed its parity check. Such a TID is ignored.
                case IMPINJ_TID ->
                    tid = at + 2 + 2 * value == to && 2 * value <= MAX_TID_BYTES ? Hex.format(bytes, at + 2, to) : tid;
                default -> {}
            }
        }
    }

    private static int word(byte[] bytes, int at) {
        return BigEndian.word(bytes, at);
    }

    private static long doubleWord(byte[] bytes, int at) {
        return (long) word(bytes, at) << 16 | word(bytes, at + 2);
    }
}
