package io.github.camelrfid.cli.command.commission;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line of a commissioning job's journal. It records a step in writing one row's EPC to a tag.
 *
 * @param tid the TID of the tag, or null if the row's EPC was only seen in an inventory
 * @param previousTagId the tag's EPC before the write
 * @param message the error, if the status is {@code INTERRUPTED} or {@code RELEASED}
 */
record JournalEntry(
        long row,
        TagId tagId,
        Status status,
        @Nullable Tid tid,
        @Nullable TagId previousTagId,
        @Nullable String message) {
    private static final int MAX_TID_BYTES = 64;

    enum Status {
        /** The row's EPC is about to be written. From now on, the job must assume that a tag may have this EPC. */
        WRITING("writing"),
        /** The row's EPC is known to be on a tag. */
        WRITTEN("written"),
        SETTING_PASSWORDS("settingPasswords"),
        PASSWORDS_SET("passwordsSet"),
        LOCKING("locking"),
        DONE("done"),
        /** Writing the EPC, a password or a lock has failed, or its outcome is unknown. */
        INTERRUPTED("interrupted"),
        /** The row's EPC is known not to have reached the tag, so it may be written to another tag. */
        RELEASED("released"),
        /**
         * The tag was taken away before it was finished, and the job has stopped waiting for it. No other tag gets the
         * row's EPC.
         */
        LOST("lost");

        final String text;

        Status(String text) {
            this.text = text;
        }

        /** Returns whether this status proves that a tag has the EPC. */
        boolean isAfterWrite() {
            return compareTo(WRITTEN) >= 0 && compareTo(DONE) <= 0;
        }
    }

    /** Returns a copy of this entry with another status and error message. */
    JournalEntry then(Status next, @Nullable String error) {
        return new JournalEntry(row, tagId, next, tid, previousTagId, error);
    }

    /** @throws IllegalArgumentException if the text is not an entry */
    static JournalEntry fromJson(String json) {
        Map<String, Object> fields = Json.readObject(json);
        Status status = Stream.of(Status.values())
                .filter(known -> known.text.equals(fields.get("status")))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("its status is missing or unknown"));
        if (!(fields.get("row") instanceof Number row) || !(fields.get("tagId") instanceof String tagId)) {
            throw new IllegalArgumentException("it has no row or no tagId");
        }
        if (fields.get("tid") instanceof String tid && Hex.countBytes(tid) > MAX_TID_BYTES) {
            throw new IllegalArgumentException("its tid is longer than " + MAX_TID_BYTES + " bytes");
        }
        return new JournalEntry(
                row.longValue(),
                TagId.of(tagId),
                status,
                fields.get("tid") instanceof String tid ? new Tid(Hex.format(Hex.parse(tid))) : null,
                fields.get("previousTagId") instanceof String previous ? TagId.of(previous) : null,
                null);
    }

    String toJson(Instant time) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("row", row);
        fields.put("tid", tid == null ? null : tid.hex());
        fields.put("tagId", tagId);
        fields.put("status", status.text);
        fields.put("previousTagId", previousTagId);
        fields.put("message", message);
        fields.put("time", TextUtils.format(time));
        fields.values().removeIf(Objects::isNull);
        return Json.write(fields);
    }
}
