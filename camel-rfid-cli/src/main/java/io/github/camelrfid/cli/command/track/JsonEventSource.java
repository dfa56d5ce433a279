package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.Json;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads the JSON lines that {@code rfid watch} prints. */
record JsonEventSource(TextInput input) implements RecordedEventSource {
    /** The longest accepted line. It is long enough for an event that lists several thousand tags from one poll. */
    static final int MAX_LINE_CHARS = 4_000_000;

    /** Default values for the event fields that a JSON line may leave out. */
    private static final Map<String, Object> DEFAULTS =
            Map.of("eventId", new UUID(0, 0).toString(), "type", "read", "reader", DEFAULT_READER, "tagType", "gen2");

    @Override
    public @Nullable Entry next() {
        if (!input.skipToContent()) {
            return null;
        }
        long line = input.line();
        String text = input.readLine(MAX_LINE_CHARS);
        RfidEvent event;
        try {
            Map<String, Object> fields = new HashMap<>(DEFAULTS);
            fields.putAll(Json.readObject(text));
            event = RfidEvent.fromMap(fields);
        } catch (IllegalArgumentException e) {
            throw input.errorAt(line, e.getMessage() + ". Each line must be one event, as rfid watch prints it");
        }
        if (event instanceof TagEvent && event.type() != EventType.READ) {
            throw input.errorAt(
                    line,
                    "The event has the type " + event.type()
                            + ", but a replay needs the reads. Record with emit=reads or emit=rounds");
        }
        return new Entry(event, line, text.length());
    }
}
