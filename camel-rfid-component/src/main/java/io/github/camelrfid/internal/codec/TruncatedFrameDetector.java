package io.github.camelrfid.internal.codec;

/**
 * Decides whether bytes that pass a frame's checksum really are one frame. When a frame loses its end on the line, the
 * bytes of the following frames fill up the length that its header declares. This mixture of frames can pass the
 * checksum by chance, and would be reported as a tag that does not exist.
 *
 * <p>A mixture contains an <em>inner start</em>: the start of a second frame, which extends to the mixture's end or
 * beyond. A tag's data can look like an inner start too, so the detector also looks at the bytes that come next. A real
 * frame is followed by another frame or by silence. A mixture is followed by the rest of the second frame.
 */
final class TruncatedFrameDetector {

    enum Verdict {
        WHOLE,
        /** The bytes under test are not a frame. The decoder skips the first byte, and searches on from the second. */
        TRUNCATED,
        /**
         * The bytes that seemed to be one frame are probably several truncated frames in a row. The decoder skips all
         * of these bytes.
         */
        ONLY_TRUNCATED_FRAMES,
        NEEDS_MORE_BYTES
    }

    /**
     * How many complete frames must follow a damaged frame before the line is trusted again. Until then, doubtful
     * frames are judged more strictly.
     */
    private static final int RECENT_FRAMES = 16;

    /**
     * The fewest bytes that count as the start of a second frame inside the frame being checked. One or two bytes at
     * the end of an intact frame too often look like such a start by chance.
     */
    private static final int SHORTEST_EVIDENCE_BYTES = 3;

    private final ScanningFrameDecoder decoder;
    private final int headerBytes;
    private final int trailerBytes;

    private boolean lastWasDamaged;
    private int framesSinceDamage = RECENT_FRAMES;
    private int framesSinceRepeatedDamage = RECENT_FRAMES;

    TruncatedFrameDetector(ScanningFrameDecoder decoder, int headerBytes, int trailerBytes) {
        this.decoder = decoder;
        this.headerBytes = headerBytes;
        this.trailerBytes = trailerBytes;
    }

    /**
     * Records a damaged frame: a valid header whose frame was incomplete, failed its checksum or was judged truncated.
     */
    void onDamagedFrame() {
        framesSinceDamage = 0;
        if (lastWasDamaged) {
            framesSinceRepeatedDamage = 0;
        }
        lastWasDamaged = true;
    }

    /**
     * Records that the decoder has consumed a complete frame. After {@link #RECENT_FRAMES} complete frames, the last
     * damaged frame no longer counts as recent.
     */
    void onFrame() {
        lastWasDamaged = false;
        if (framesSinceDamage < RECENT_FRAMES) {
            framesSinceDamage++;
        }
        if (framesSinceRepeatedDamage < RECENT_FRAMES) {
            framesSinceRepeatedDamage++;
        }
    }

    /**
     * Decides whether the bytes from {@code start} to {@code end}, which have a valid checksum, really are one frame.
     *
     * @param to the index after the last byte received so far
     * @param idle true if no more bytes are arriving. The result is then never {@code NEEDS_MORE_BYTES}
     */
    Verdict judge(byte[] bytes, int start, int end, int to, boolean idle) {
        int first = decoder.findInnerStart(bytes, start, start + 1, end);
        return first == end ? Verdict.WHOLE : weighInnerStarts(bytes, start, first, end, to, idle);
    }

    private Verdict weighInnerStarts(byte[] bytes, int start, int first, int end, int to, boolean idle) {
        boolean implausible = decoder.isImplausible(bytes, start, end);
        // Search this frame for the start of another frame, which would be a sign of truncation. If the frame's content
        // is plausible, the search stops before the trailer (the last bytes, such as the checksum). A frame that has
        // lost only its trailer still has the correct tag id. The next frame is not lost either, because the decoder
        // also looks for a frame start in the trailer's bytes.
        int limit = implausible ? end : end - trailerBytes;
        int from = Math.max(first, decoder.verifiedUntil(bytes, start, end));
        boolean anyStart = false;
        boolean header = false;
        boolean headerIncomplete = false;
        boolean frameIncomplete = false;
        boolean endsBeyond = false;
        boolean endsTogether = false;
        boolean startInImplausibleFrame = false;
        for (int at = decoder.findInnerStart(bytes, start, from, end);
                at < limit;
                at = decoder.findInnerStart(bytes, start, at + 1, end)) {
            int length = decoder.measure(bytes, at, to);
            if (!implausible && endsWellInside(bytes, start, at, length, end)) {
                continue;
            }
            anyStart = true;
            startInImplausibleFrame |= implausible && end - at >= SHORTEST_EVIDENCE_BYTES;
            if (to - at < headerBytes) {
                headerIncomplete = true;
            } else if (length != ScanningFrameDecoder.NO_FRAME
                    && decoder.findInnerStart(bytes, start, at, Math.max(end, at + headerBytes)) == at) {
                header = true;
                frameIncomplete |= length > to - at;
                if (length <= to - at && decoder.isIntact(bytes, at, at + length)) {
                    endsBeyond |= at + length > end;
                    endsTogether |= at + length <= end;
                }
            }
        }
        if (!anyStart) {
            return Verdict.WHOLE;
        }

        int nextLength = end == to ? ScanningFrameDecoder.TOO_SHORT_TO_TELL : decoder.measure(bytes, end, to);
        boolean nextIncomplete = nextLength > to - end;
        boolean nextIntact = !nextIncomplete
                && nextLength != ScanningFrameDecoder.NO_FRAME
                && decoder.isIntact(bytes, end, end + nextLength);
        if (!nextIntact) {
            if (nextLength == ScanningFrameDecoder.NO_FRAME && header) {
                return Verdict.TRUNCATED;
            }
            if (!idle && (nextIncomplete || headerIncomplete || frameIncomplete)) {
                return Verdict.NEEDS_MORE_BYTES;
            }
            if (endsBeyond) {
                return Verdict.TRUNCATED;
            }
        }

        // The bytes could be either one real frame or several truncated frames. They are rejected only if their content
        // is implausible, or if other frames on this line were damaged recently.
        if (endsTogether && (implausible || framesSinceDamage < RECENT_FRAMES)) {
            return Verdict.TRUNCATED;
        }
        boolean cutTwice = startInImplausibleFrame || (header && framesSinceRepeatedDamage < RECENT_FRAMES);
        return cutTwice ? Verdict.ONLY_TRUNCATED_FRAMES : Verdict.WHOLE;
    }

    /**
     * Returns true if the bytes at index {@code at} look like a frame, but are only tag data inside the frame from
     * {@code start} to {@code end}. That is the case if the apparent frame ends before {@code end} and no frame starts
     * directly after it. If it were a real frame, the bytes after it would have to be the start of the next frame.
     */
    private boolean endsWellInside(byte[] bytes, int start, int at, int length, int end) {
        if (length == ScanningFrameDecoder.NO_FRAME || length >= end - at) {
            return false;
        }
        int innerEnd = at + length;
        return innerEnd < end - trailerBytes
                ? decoder.findInnerStart(bytes, start, innerEnd, end) != innerEnd
                : decoder.measure(bytes, innerEnd, end) == ScanningFrameDecoder.NO_FRAME;
    }
}
