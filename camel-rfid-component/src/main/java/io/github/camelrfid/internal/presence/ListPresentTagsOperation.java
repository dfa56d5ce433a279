package io.github.camelrfid.internal.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.presence.TagState;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@code present} operation, which lists the tags that are in a zone now. It queries the tracker of a running
 * consumer and sends nothing to a reader.
 */
public final class ListPresentTagsOperation {
    public static final String NAME = "present";

    private static final FieldSpec<String> ZONE = FieldSpec.of(
                    "zone", new ZoneNameType(), "The zone to list. By default, all.")
            .optional();
    private static final FieldSpec<Number> LIMIT = FieldSpec.of(
                    "limit", NumberType.of(4, 0, 100_000), "The most tags to list.")
            .withDefault(10_000);

    private ListPresentTagsOperation() {}

    /**
     * Describes the operation for tools such as the command line. The operation is not in any protocol's list of
     * operations, because it queries a running route and not a reader.
     */
    public static OperationInfo info() {
        return definition().info();
    }

    /**
     * Creates the operation that lists the tags of the presence group named {@code group}. If {@code group} is null,
     * the operation lists the tags that the consumer of {@code readers} tracks.
     */
    public static <D> Operation<D> of(
            PresenceGroupRegistry presenceGroups, @Nullable String group, ReaderSpec<?> readers) {
        return ListPresentTagsOperation.<D>definition()
                .runsLocally((arguments, context) -> listTags(presenceGroups.find(group, readers), arguments));
    }

    private static <D> CompositeOperation<D> definition() {
        return new CompositeOperation<D>(
                        NAME, Harm.NONE, "Lists the tags that a running route with emit=presence has in a zone now.")
                .takes(ZONE, LIMIT)
                .returns("zone", "count", "tags", "incomplete");
    }

    private static Map<String, Object> listTags(PresenceGroup group, FieldValues arguments) {
        String zone = arguments.find(ZONE).orElse(null);
        PresenceGroup.Listing listing = group.listPresent(zone, arguments.getInt(LIMIT));
        Map<String, Object> result = new LinkedHashMap<>();
        if (zone != null) {
            result.put("zone", zone);
        }
        result.put("count", listing.count());
        result.put(
                "tags",
                listing.tags().stream()
                        .sorted(Comparator.comparing(TagState::firstSeen))
                        .map(ListPresentTagsOperation::toFields)
                        .toList());
        if (listing.tags().size() < listing.count()) {
            result.put("incomplete", true);
        }
        return result;
    }

    private static Map<String, Object> toFields(TagState state) {

        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("tagType", state.tagType().toString());
        fields.put("tagId", state.tagId().toString());
        String tid = state.tid();
        if (tid != null) {
            fields.put("tid", tid);
        }
        fields.put("zone", requireNonNull(state.zone()));
        fields.put("reader", state.reader());
        fields.put("firstSeen", TextUtils.format(state.firstSeen()));
        fields.put("lastSeen", TextUtils.format(state.lastSeen()));
        fields.put("readCount", state.readCount());
        Epc epc = state.epc();
        if (epc != null) {
            fields.put("epc", epc.toMap());
        }
        return fields;
    }

    /**
     * The type of the {@code zone} argument. It also accepts a number, because JSON may give a zone named 7 as a
     * number.
     */
    private static final class ZoneNameType implements FieldType<String> {
        @Override
        public String allowed() {
            return "a zone's name";
        }

        @Override
        public String parse(Object given) {
            if (given instanceof CharSequence || given instanceof Number) {
                return given.toString().strip();
            }
            throw new IllegalArgumentException("it is not a string");
        }

        @Override
        public byte[] encode(String name) {
            return name.getBytes(UTF_8);
        }

        @Override
        public String decode(ByteBuffer bytes) {
            return UTF_8.decode(bytes).toString();
        }
    }
}
