package io.github.camelrfid.internal.codec;

/**
 * Decides whether a candidate that passes its checksum is one frame, or a cut frame that later frames have filled up.
 *
 * <p>A filled-up frame contains an <em>inner start</em>: the start of a frame that reaches the candidate's end. A tag's
 * data can spell an inner start too, so the bytes after the candidate decide. A real frame is followed by another frame
 * or by silence, whereas a filled-up frame is followed by the rest of the inner frame.
 */
final class CutFrameDetector {

    enum Verdict {
        WHOLE,
        /** The candidate's first byte starts no frame. */
        CUT,
        /** The candidate probably consists of cut frames that end exactly where the candidate ends. */
        ONLY_CUT_FRAMES,
        NEEDS_MORE_BYTES
    }

    /** The number of candidates for which damage on the line counts as recent. */
    private static final int RECENT_FRAMES = 16;

    /** An inner start of fewer bytes occurs by chance too often to count as evidence. */
    private static final int SHORTEST_EVIDENCE_BYTES = 3;

    private final ScanningFrameDecoder decoder;
    private final int headerBytes;
    private final int trailerBytes;

    private boolean lastWasDamaged;
    private int framesSinceDamage = RECENT_FRAMES;
    private int framesSinceRepeatedDamage = RECENT_FRAMES;

    CutFrameDetector(ScanningFrameDecoder decoder, int headerBytes, int trailerBytes) {
        this.decoder = decoder;
        this.headerBytes = headerBytes;
        this.trailerBytes = trailerBytes;
    }

    /** Records a valid header that did not lead to a frame. */
    void onDamagedFrame() {
        framesSinceDamage = 0;
        if (lastWasDamaged) {
            framesSinceRepeatedDamage = 0;
        }
        lastWasDamaged = true;
    }

    /** Records a candidate that the decoder has consumed as a whole. */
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
     * Judges the intact candidate from {@code start} to {@code end}.
     *
     * @param to the end of the received bytes
     * @param idle whether the line is silent, in which case the verdict is final
     */
    Verdict judge(byte[] bytes, int start, int end, int to, boolean idle) {
        int first = decoder.findInnerStart(bytes, start, start + 1, end);
        return first == end ? Verdict.WHOLE : weighInnerStarts(bytes, start, first, end, to, idle);
    }

    private Verdict weighInnerStarts(byte[] bytes, int start, int first, int end, int to, boolean idle) {
        boolean implausible = decoder.isImplausible(bytes, start, end);
        // A cut in the trailer leaves the tag's id whole, and the decoder finds the next frame by stepping back.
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
                return Verdict.CUT;
            }
            if (!idle && (nextIncomplete || headerIncomplete || frameIncomplete)) {
                return Verdict.NEEDS_MORE_BYTES;
            }
            if (endsBeyond) {
                return Verdict.CUT;
            }
        }

        // The bytes fit both readings. Only the candidate's content and the line's recent damage can speak against it.
        if (endsTogether && (implausible || framesSinceDamage < RECENT_FRAMES)) {
            return Verdict.CUT;
        }
        boolean cutTwice = startInImplausibleFrame || (header && framesSinceRepeatedDamage < RECENT_FRAMES);
        return cutTwice ? Verdict.ONLY_CUT_FRAMES : Verdict.WHOLE;
    }

    /** A frame inside the candidate is only data, unless a further frame starts directly behind it. */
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
