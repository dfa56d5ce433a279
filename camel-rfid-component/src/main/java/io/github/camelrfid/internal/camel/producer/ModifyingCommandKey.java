package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.text.Json;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a command that changes a tag or reader. If a route fails and processes an event again, the producer uses
 * this key to avoid sending the same command twice.
 *
 * <p>The key consists of the reader, the operation and its target, such as a tag and a memory address. The data to
 * write is left out, because a route may compute different data at each attempt, such as a timestamp. Leaving it out
 * also keeps data and secrets off the disk when a spool stores the key.
 *
 * @param arguments the request's arguments by name. Each value is replaced with an empty string, unless the argument is
 *     one of the {@link #TARGETS}
 */
record ModifyingCommandKey(String reader, String operation, Map<String, Object> arguments) {
    /**
     * The arguments whose values are part of the key. They say what an operation changes, such as which tag or which
     * output. The argument {@code on} is included too. Otherwise switching an output on and then off for the same event
     * would look like one repeated command.
     */
    private static final Set<String> TARGETS = Set.of(
            "tagId",
            "tid",
            "bank",
            "offset",
            "block",
            "page",
            "sector",
            "areas",
            "which",
            "pin",
            "on",
            "sections",
            "code",
            "action");

    /** Creates the key of a request whose arguments have already been validated. */
    static ModifyingCommandKey of(ReaderSpec<?> reader, Operation<?> operation, Map<String, Object> given) {
        Map<String, Object> arguments = new TreeMap<>();
        for (FieldSpec<?> field : operation.argumentSchema().fields()) {
            Object value = given.get(field.name());
            if (TARGETS.contains(field.name())) {
                putTarget(arguments, field, value);
            } else if (value != null && field.defaultValue() == null && !field.isAuxiliary()) {
                arguments.put(field.name(), "");
            }
        }
        String address = reader.address() == null ? "" : "@" + reader.address();
        // With the transport listen, target().key() names only the server port, to which several readers can connect.
        // Add the reader's name to tell those readers apart.
        String name = reader.target() instanceof ConnectionTarget.Listening ? " " + reader.name() : "";
        return new ModifyingCommandKey(reader.target().key() + name + address, operation.name(), arguments);
    }

    private static <T> void putTarget(Map<String, Object> arguments, FieldSpec<T> field, @Nullable Object given) {
        T value = given == null ? field.defaultValue() : field.parse(given);
        if (value != null) {
            arguments.put(field.name(), field.type().toJsonValue(value));
        }
    }

    @Nullable
    String tagId() {
        return arguments.get("tagId") instanceof String tagId ? tagId : null;
    }

    @Nullable
    String tid() {
        return arguments.get("tid") instanceof String tid ? tid : null;
    }

    /** Returns this key as text, which is the form in which a {@code ChangeJournal} stores it. */
    String text() {
        return reader + " " + operation + " " + Json.write(arguments);
    }

    @Override
    public String toString() {
        if (tid() != null) {
            return operation + " for the tag with the TID " + tid();
        }
        return tagId() == null ? operation : operation + " for tag " + tagId();
    }
}
