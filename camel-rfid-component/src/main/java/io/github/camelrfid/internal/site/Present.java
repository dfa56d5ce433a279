package io.github.camelrfid.internal.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Type;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.presence.TagState;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The operation that tells what is in a zone now. It asks a running consumer's tracker, and no reader. */
public final class Present {
    public static final String NAME = "present";

    private static final Field<String> ZONE =
            Field.of("zone", new Name(), "The zone to list. By default, all.").optional();
    private static final Field<Number> LIMIT = Field.of("limit", Amount.of(4, 0, 100_000), "The most tags to list.")
            .orElse(10_000);

    private Present() {}

    /** For tools. No family lists it, as it needs a running route. */
    public static OperationInfo info() {
        return described().info();
    }

    /** It asks the group's site, or without a group that of the consumer on these readers. */
    public static <D> Operation<D> of(Sites sites, @Nullable String group, ReaderSpec<?> readers) {
        return Present.<D>described().answers((arguments, terms) -> answer(sites.find(group, readers), arguments));
    }

    private static <D> Procedure<D> described() {
        return new Procedure<D>(
                        NAME, Harm.NONE, "Lists the tags that a running route with emit=presence has in a zone now.")
                .takes(ZONE, LIMIT)
                .returns("zone", "count", "tags", "incomplete");
    }

    private static Map<String, Object> answer(Site site, Values arguments) {
        String zone = arguments.find(ZONE).orElse(null);
        Site.Listing listing = site.present(zone, arguments.number(LIMIT));
        Map<String, Object> result = new LinkedHashMap<>();
        if (zone != null) {
            result.put("zone", zone);
        }
        result.put("count", listing.count());
        result.put(
                "tags",
                listing.tags().stream()
                        .sorted(Comparator.comparing(TagState::firstSeen))
                        .map(Present::fields)
                        .toList());
        if (listing.tags().size() < listing.count()) {
            result.put("incomplete", true);
        }
        return result;
    }

    private static Map<String, Object> fields(TagState state) {

        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("tagType", state.tagType().toString());
        fields.put("tagId", state.tagId().toString());
        fields.put("zone", requireNonNull(state.zone()));
        fields.put("reader", state.reader());
        fields.put("firstSeen", Texts.of(state.firstSeen()));
        fields.put("lastSeen", Texts.of(state.lastSeen()));
        fields.put("readCount", state.readCount());
        Epc epc = state.epc();
        if (epc != null) {
            fields.put("epc", epc.toMap());
        }
        return fields;
    }

    /** A zone may be called 7, and JSON may give that as a number. */
    private static final class Name implements Type<String> {
        @Override
        public String allowed() {
            return "a zone's name";
        }

        @Override
        public String parse(Object given) {
            if (given instanceof CharSequence || given instanceof Number) {
                return given.toString().strip();
            }
            throw new IllegalArgumentException("it is no text");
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
