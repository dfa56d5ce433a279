package io.github.camelrfid.event;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.gs1.Epc;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The values that a reader reports for one read of a tag. A value that the reader does not report is null.
 *
 * @param tagType the air protocol
 * @param tagId the EPC or UID
 * @param pc the Gen2 protocol control word, 16 bits, as the tag sent it. Its length field also counts any XPC words
 * @param antenna the antenna's number, as the reader numbers its antennas
 * @param rssiDbm the strength of the tag's signal in dBm
 * @param data additional tag memory in hex, if the reader is configured to include it
 * @param details the values that only some tags and readers report, or null if the read has none of them
 */
public record TagRead(
        TagType tagType,
        TagId tagId,
        @Nullable Integer pc,
        @Nullable Integer antenna,
        @Nullable Integer rssiDbm,
        @Nullable String data,
        @Nullable Details details) {

    /**
     * The values that only some tags and readers report. They are a separate object, so that a read without them stays
     * small. {@link TagRead} has an accessor for each.
     *
     * @param xpc the one or two Gen2 extended protocol control (XPC) words in hex
     * @param tid the start of the TID bank in hex
     * @param readerTime the time of the read on the reader's clock. It is truncated to milliseconds
     * @param seenCount the number of reads that the reader merged into this read
     * @param frequencyKhz the frequency of the channel
     * @param phaseRadians the phase angle of the tag's signal
     * @param dopplerHz the Doppler shift of the tag's signal
     */
    public record Details(
            @Nullable String xpc,
            @Nullable String tid,
            @Nullable Instant readerTime,
            @Nullable Integer seenCount,
            @Nullable Integer frequencyKhz,
            @Nullable Double phaseRadians,
            @Nullable Double dopplerHz) {
        private static final Details NONE = new Details(null, null);

        /** Checks that the phase and the Doppler shift are finite numbers. An empty TID counts as no TID. */
        public Details {
            requireFinite("phaseRadians", phaseRadians);
            requireFinite("dopplerHz", dopplerHz);
            tid = tid == null || tid.isEmpty() ? null : tid;
            readerTime = readerTime == null ? null : RfidEvent.truncateToMillis(readerTime);
        }

        /**
         * Creates details with only the XPC words and the TID. These describe the tag itself, whereas the other values
         * describe a single read.
         */
        public Details(@Nullable String xpc, @Nullable String tid) {
            this(xpc, tid, null, null, null, null, null);
        }

        private static void requireFinite(String name, @Nullable Double value) {
            if (value != null && !Double.isFinite(value)) {
                throw new IllegalArgumentException(name + " must be a finite number, not " + value);
            }
        }
    }

    /** Checks that the tag type and the tag id are not null. */
    public TagRead {
        requireNonNull(tagType, "tagType is missing");
        requireNonNull(tagId, "tagId is missing");
        if (details != null && details.equals(Details.NONE)) {
            details = null;
        }
    }

    /** Creates a read without {@link Details}. */
    public TagRead(
            TagType tagType,
            TagId tagId,
            @Nullable Integer pc,
            @Nullable Integer antenna,
            @Nullable Integer rssiDbm,
            @Nullable String data) {
        this(tagType, tagId, pc, antenna, rssiDbm, data, null);
    }

    /** Creates a read that has only a tag type and a tag id. */
    public static TagRead of(TagType tagType, TagId tagId) {
        return new TagRead(tagType, tagId, null, null, null, null);
    }

    /** Returns the one or two Gen2 extended protocol control (XPC) words in hex, if the tag sent any. */
    public @Nullable String xpc() {
        return details == null ? null : details.xpc();
    }

    /** Returns the start of the tag's TID bank in hex, if the reader sent it. The chip's maker writes the TID. */
    public @Nullable String tid() {
        return details == null ? null : details.tid();
    }

    /** Returns the time of the read on the reader's own clock, which can be wrong. */
    public @Nullable Instant readerTime() {
        return details == null ? null : details.readerTime();
    }

    /** Returns how many reads of the tag the reader merged into this read. */
    public @Nullable Integer seenCount() {
        return details == null ? null : details.seenCount();
    }

    /** Returns the frequency of the channel on which the tag was read, in kHz. */
    public @Nullable Integer frequencyKhz() {
        return details == null ? null : details.frequencyKhz();
    }

    /** Returns the phase angle of the tag's signal in radians. */
    public @Nullable Double phaseRadians() {
        return details == null ? null : details.phaseRadians();
    }

    /** Returns the Doppler shift of the tag's signal in Hz. */
    public @Nullable Double dopplerHz() {
        return details == null ? null : details.dopplerHz();
    }

    /**
     * Returns the decoded EPC. The result is null for an HF tag, for an id that is not a valid EPC, and for a tag whose
     * PC word indicates that its id follows an ISO standard instead of GS1's. The id is decoded again on every call.
     */
    public @Nullable Epc epc() {
        return tagType == TagType.GEN2
                ? Epc.tryDecode(tagId.bytes(), pc == null ? 0 : pc).orElse(null)
                : null;
    }
}
