package io.github.camelrfid.gs1;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A valid Electronic Product Code, in any scheme of the GS1 Tag Data Standard but the "++" ones and ADI. Immutable; two
 * are equal when their bytes are. What cannot be one is refused with an {@link IllegalArgumentException} that says why.
 * A form or part that the scheme lacks is null, as in an event.
 *
 * <pre>{@code
 * Epc.decode("3034257BF7194E4000001A85").gtin();       // 80614141123458
 * Epc.sgtin("80614141123458", 7, "6789", 1).hex();     // 3034257BF7194E4000001A85
 * }</pre>
 */
public final class Epc {
    private static final int MAX_BYTES = 62;
    private static final int PC_TOGGLE = 0x0100;
    private static final Pattern TAG_URI = Pattern.compile("(?is)urn:epc:tag:([^:]*):(.*)");
    private static final Pattern SHORT_SERIAL = Pattern.compile("0|[1-9][0-9]{0,11}");

    private final byte[] bytes;
    private final EpcScheme scheme;
    private final int filter;
    private final List<String> fields;
    private final @Nullable Gs1Identifier identifier;

    private Epc(EpcScheme scheme, byte[] id) {
        BitReader in = new BitReader(id);
        this.scheme = scheme;
        this.filter = scheme.readFilter(in);
        this.fields = scheme.readFields(in);
        this.identifier = scheme.toIdentifier(fields);
        this.bytes = Arrays.copyOf(id, id.length + id.length % 2);
    }

    /** Decodes a tag's id, without PC and CRC. Bits beyond the scheme's length are kept, but mean nothing. */
    public static Epc decode(byte[] id) {
        EpcScheme scheme = withContext("Not an EPC", () -> schemeOf(id));
        return withContext("Not a valid " + scheme.name(), () -> new Epc(scheme, id));
    }

    /** Decodes hex as people type it: either case, with spaces, dashes, colons or {@code 0x}. */
    public static Epc decode(String hex) {
        return decode(withContext("Not an EPC", () -> Gs1Syntax.parseHex(hex)));
    }

    /** Like {@link #decode(byte[])}, but empty for an id that is no EPC, at little cost. */
    public static Optional<Epc> tryDecode(byte[] id) {
        EpcScheme scheme = id.length == 0 || id.length > MAX_BYTES ? null : EpcScheme.forHeader(id[0]);
        try {
            return scheme == null ? Optional.empty() : Optional.of(new Epc(scheme, id));
        } catch (InvalidEpcException e) {
            return Optional.empty();
        }
    }

    /** Like {@link #tryDecode(byte[])}, and empty too when the protocol control word marks the id as ISO-numbered. */
    public static Optional<Epc> tryDecode(byte[] id, int pc) {
        return (pc & PC_TOGGLE) == 0 ? tryDecode(id) : Optional.empty();
    }

    /** The URI of an id that is no EPC. It holds the AFI when {@code pc} marks the id as ISO; pass 0 if unknown. */
    public static String rawUri(byte[] id, int pc) {
        String afi = (pc & PC_TOGGLE) == 0 ? "" : ".x" + Gs1Syntax.HEX.toHexDigits((byte) pc);
        return "urn:epc:raw:" + id.length * 8 + afi + ".x" + Gs1Syntax.HEX.formatHex(id);
    }

    /** Encodes a tag URI, such as {@code urn:epc:tag:sgtin-96:1.0614141.812345.6789}. */
    public static Epc fromTagUri(String tagUri) {
        return withContext("Not a valid tag URI", () -> {
            Matcher uri = TAG_URI.matcher(Gs1Syntax.checkLengthAndStrip(tagUri));
            if (!uri.matches()) {
                throw new InvalidEpcException(
                        "it must name scheme and filter, as in urn:epc:tag:sgtin-96:1.0614141.812345.6789");
            }
            EpcScheme scheme = EpcScheme.forName(uri.group(1));
            if (scheme.isPlus()) {
                throw new InvalidEpcException(
                        scheme.name() + " has none; encode it from an element string or a Digital Link");
            }
            int filters = scheme.filterBits() == 0 ? 0 : 1;
            int count = filters + scheme.fieldCount();
            List<String> values = Arrays.stream(uri.group(2).split("\\.", count))
                    .map(Gs1Syntax::unescape)
                    .toList();
            if (values.size() < count) {
                throw new InvalidEpcException(
                        scheme.name() + " needs " + count + " fields between dots, not " + values.size());
            }
            return new Epc(scheme, scheme.write(filters == 0 ? "0" : values.get(0), values.subList(filters, count)));
        });
    }

    /**
     * Encodes a trade item: as sgtin-96 if the serial is a number below 2<sup>38</sup> without leading zeros, else as
     * sgtin-198.
     *
     * @param gtin 8, 12, 13 or 14 digits, with the check digit
     * @param companyPrefixLength 6 to 12; the digits do not reveal it
     * @param filter 0 to 7: 1 is a point-of-sale item, 2 a case, 6 a unit load
     */
    public static Epc sgtin(String gtin, int companyPrefixLength, String serial, int filter) {
        boolean fits96 = SHORT_SERIAL.matcher(serial).matches() && Long.parseLong(serial) < 1L << 38;
        EpcScheme scheme = EpcScheme.forName(fits96 ? "sgtin-96" : "sgtin-198");
        return withContext("Cannot encode " + scheme.name(), () -> {
            Gs1Identifier identity = new Gs1Identifier(Gs1Key.SGTIN, Gs1Identifier.gtin14(gtin), serial, "");
            return new Epc(
                    scheme, scheme.write(Integer.toString(filter), identity.toPartitionedFields(companyPrefixLength)));
        });
    }

    /** Encodes an element string or a Digital Link in a "+" scheme, such as {@code sgtin+}, in the fewest bits. */
    public static Epc encode(String scheme, String elementStringOrLink, int filter) {
        return encode(scheme, elementStringOrLink, 0, filter);
    }

    /**
     * Encodes an element string or a Digital Link in any scheme that carries a GS1 key, such as {@code sscc-96}.
     *
     * @param companyPrefixLength 6 to 12; the "+" schemes ignore it
     */
    public static Epc encode(String scheme, String elementStringOrLink, int companyPrefixLength, int filter) {
        EpcScheme layout = withContext("Cannot encode", () -> EpcScheme.forName(scheme));
        return withContext("Cannot encode " + layout.name(), () -> {
            Gs1Key key = layout.key();
            if (key == null) {
                throw new InvalidEpcException("it carries no GS1 key; encode it from a tag URI");
            }
            Gs1Identifier identity = Gs1Identifier.parse(key, elementStringOrLink, layout.isDated());
            List<String> fields =
                    layout.isPlus() ? identity.toPlusFields() : identity.toPartitionedFields(companyPrefixLength);
            return new Epc(layout, layout.write(Integer.toString(filter), fields));
        });
    }

    /** What the tag holds, filled with zeros to whole 16-bit words. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** {@link #bytes()} in upper-case hex. */
    public String hex() {
        return Gs1Syntax.HEX.formatHex(bytes);
    }

    /** Such as {@code sgtin-96} or {@code sscc+}. */
    public String scheme() {
        return scheme.name();
    }

    /** The pure identity, {@code urn:epc:id:...}. The "+" schemes have none. */
    public @Nullable String uri() {
        return scheme.isPlus() ? null : uriOf(uriFields());
    }

    /** The identity with scheme and filter, {@code urn:epc:tag:...}. The "+" schemes have none. */
    public @Nullable String tagUri() {
        return scheme.isPlus() ? null : tagUriOf(uriFields());
    }

    /** As under a barcode, {@code (01)80614141123458(21)6789}. gid-96 and usdod-96 have none. */
    public @Nullable String elementString() {
        return identifier == null ? null : identifier.elementString();
    }

    /** The GS1 Digital Link on {@code https://id.gs1.org}. gid-96 and usdod-96 have none. */
    public @Nullable String digitalLink() {
        return identifier == null ? null : identifier.digitalLink();
    }

    /** The name that EPCIS uses: {@link #uri()}, or for a "+" scheme the Digital Link without a date. */
    public String epcisUri() {
        return identifier != null && scheme.isPlus() ? identifier.undatedLink() : uriOf(uriFields());
    }

    /** The 14-digit GTIN of an SGTIN or an ITIP. */
    public @Nullable String gtin() {
        return parts().get("gtin");
    }

    /** The serial, where the scheme has one beside its key. */
    public @Nullable String serial() {
        return parts().get("serial");
    }

    /** The GS1 company prefix. The "+" schemes do not tell where it ends. */
    public @Nullable String companyPrefix() {
        return scheme.partitions() == null ? null : fields.get(0);
    }

    /** The filter value. gid-96 has none. */
    public @Nullable Integer filter() {
        return scheme.filterBits() == 0 ? null : filter;
    }

    /**
     * The {@code epc} object of an event, read-only: {@code scheme}, {@code uri}, {@code tagUri}, {@code elementString},
     * {@code digitalLink}, the named parts, and {@code filter}, the only number. What the scheme lacks is absent.
     */
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("scheme", scheme());
        if (!scheme.isPlus()) {
            String uriFields = uriFields();
            map.put("uri", uriOf(uriFields));
            map.put("tagUri", tagUriOf(uriFields));
        }
        if (identifier != null) {
            map.put("elementString", identifier.elementString());
            map.put("digitalLink", identifier.digitalLink());
        }
        putParts(map);
        String companyPrefix = companyPrefix();
        if (companyPrefix != null) {
            map.put("companyPrefix", companyPrefix);
        }
        if (filter() != null) {
            map.put("filter", filter);
        }
        return Collections.unmodifiableMap(map);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Epc epc && Arrays.equals(bytes, epc.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** The tag URI, or for a "+" scheme the Digital Link. */
    @Override
    public String toString() {
        return identifier != null && scheme.isPlus() ? identifier.digitalLink() : tagUriOf(uriFields());
    }

    private Map<String, String> parts() {
        Map<String, String> parts = new HashMap<>();
        putParts(parts);
        return parts;
    }

    private void putParts(Map<String, ? super String> parts) {
        if (identifier != null) {
            identifier.putParts(parts);
            return;
        }
        for (int i = 0; i < fields.size(); i++) {
            parts.put(scheme.trailingFields().get(i).name(), fields.get(i));
        }
    }

    private String uriOf(String uriFields) {
        return "urn:epc:id:" + scheme().substring(0, scheme().indexOf('-')) + ":" + uriFields;
    }

    private String tagUriOf(String uriFields) {
        return scheme.filterBits() == 0
                ? "urn:epc:tag:" + scheme() + ":" + uriFields
                : "urn:epc:tag:" + scheme() + ":" + filter + "." + uriFields;
    }

    private String uriFields() {
        return Gs1Syntax.escapeForUrn(String.join(".", fields));
    }

    private static EpcScheme schemeOf(byte[] id) {
        if (id.length == 0 || id.length > MAX_BYTES) {
            throw new InvalidEpcException("it has " + id.length + " bytes, but a tag's id has 1 to " + MAX_BYTES);
        }
        EpcScheme scheme = EpcScheme.forHeader(id[0]);
        if (scheme == null) {
            throw new InvalidEpcException("header " + Gs1Syntax.HEX.toHexDigits(id[0]) + " names no supported scheme"
                    + (id[0] == (byte) 0xE2 ? "; such an id is usually the one from the factory" : ""));
        }
        return scheme;
    }

    /** Gives a refusal its context and a stack trace. */
    @SuppressWarnings("UnusedException") // The cause has only its message, which is kept.
    private static <T> T withContext(String context, Supplier<T> step) {
        try {
            return step.get();
        } catch (InvalidEpcException e) {
            throw new IllegalArgumentException(context + ": " + e.getMessage());
        }
    }
}
