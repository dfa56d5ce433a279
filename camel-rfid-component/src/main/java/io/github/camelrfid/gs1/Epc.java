package io.github.camelrfid.gs1;

import static io.github.camelrfid.gs1.InvalidEpcException.withContext;

import io.github.camelrfid.gs1.internal.PcBits;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A valid Electronic Product Code (EPC). All schemes of the GS1 Tag Data Standard are supported, except ADI and the
 * "++" schemes. Instances are immutable, and two EPCs are equal if their bytes are equal.
 *
 * <p>The methods that decode or encode throw {@link IllegalArgumentException}, with the reason, if their input is
 * invalid. An accessor returns null if the EPC's scheme does not have that value.
 *
 * <pre>{@code
 * Epc.decode("3034257BF7194E4000001A85").gtin();       // 80614141123458
 * Epc.sgtin("80614141123458", 7, "6789", 1).hex();     // 3034257BF7194E4000001A85
 * }</pre>
 */
public final class Epc {
    private static final int MAX_BYTES = 62;
    private static final Pattern TAG_URI = Pattern.compile("(?is)urn:epc:tag:([^:]*):(.*)");
    private static final Pattern SHORT_SERIAL = Pattern.compile("0|[1-9][0-9]{0,11}");

    private final byte[] bytes;
    private final EpcScheme scheme;
    private final int filter;
    private final int bitLength;
    private final List<String> fields;
    private final @Nullable Gs1Identifier identifier;

    Epc(EpcScheme scheme, byte[] id) {
        BitReader in = new BitReader(id);
        this.scheme = scheme;
        this.filter = scheme.readFilter(in);
        this.fields = scheme.readFields(in);
        this.bitLength = in.position();
        this.identifier = scheme.toIdentifier(fields);
        this.bytes = Arrays.copyOf(id, id.length + id.length % 2);
    }

    /** Decodes a tag id, without the PC word and CRC. Bits after the end of the scheme are kept but not interpreted. */
    public static Epc decode(byte[] id) {
        EpcScheme scheme = withContext("Not an EPC", () -> schemeOf(id));
        return withContext("Not a valid " + scheme.name(), () -> new Epc(scheme, id));
    }

    /** Decodes a tag id given in hex. Either case, spaces, dashes, colons and {@code 0x} prefixes are allowed. */
    public static Epc decode(String hex) {
        return decode(withContext("Not an EPC", () -> Gs1Syntax.parseHex(hex)));
    }

    /**
     * Like {@link #decode(byte[])}, but returns empty if the id is not a valid EPC. This is much faster than catching
     * the exception that {@code decode} throws.
     */
    public static Optional<Epc> tryDecode(byte[] id) {
        EpcScheme scheme = id.length == 0 || id.length > MAX_BYTES ? null : EpcScheme.forHeader(id[0]);
        try {
            return scheme == null ? Optional.empty() : Optional.of(new Epc(scheme, id));
        } catch (InvalidEpcException e) {
            return Optional.empty();
        }
    }

    /**
     * Like {@link #tryDecode(byte[])}, but also returns empty if the protocol control (PC) word indicates that the id
     * follows an ISO standard instead of GS1's.
     */
    public static Optional<Epc> tryDecode(byte[] id, int pc) {
        return (pc & PcBits.TOGGLE) == 0 ? tryDecode(id) : Optional.empty();
    }

    /**
     * Returns the {@code urn:epc:raw:} URI of an id that is not an EPC. If the PC word indicates that the id follows an
     * ISO standard, the URI includes the application family identifier (AFI).
     *
     * @param pc the protocol control word, or 0 if it is unknown
     */
    public static String rawUri(byte[] id, int pc) {
        String afi = (pc & PcBits.TOGGLE) == 0 ? "" : ".x" + Gs1Syntax.HEX.toHexDigits((byte) pc);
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
                        scheme.name() + " has no tag URI; encode it from an element string or a Digital Link");
            }
            int filters = scheme.filterBits() == 0 ? 0 : 1;
            int count = filters + scheme.fieldCount();
            List<String> values = scheme.splitUriFields(uri.group(2), count);
            return new Epc(scheme, scheme.write(filters == 0 ? "0" : values.get(0), values.subList(filters, count)));
        });
    }

    /**
     * Encodes a serialized trade item. The scheme is sgtin-96 if the serial is a number below 2<sup>38</sup> without
     * leading zeros, and sgtin-198 otherwise.
     *
     * @param gtin 8, 12, 13 or 14 digits, including the check digit
     * @param companyPrefixLength the number of digits in the GS1 company prefix, 6 to 12, which cannot be derived from
     *     the GTIN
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

    /** Encodes an identity in a "+" scheme, such as {@code sgtin+}, using the shortest encoding. */
    public static Epc encode(String scheme, String elementStringOrLink, int filter) {
        return encode(scheme, elementStringOrLink, 0, filter);
    }

    /**
     * Encodes an identity in the given scheme, such as {@code sscc-96}. The identity can have any form that {@link
     * EpcEncoder} accepts.
     *
     * @param companyPrefixLength 6 to 12. It is ignored if the scheme's name ends in "+", or if the identity is an EPC
     *     URI or a tag URI
     */
    public static Epc encode(String scheme, String elementStringOrLink, int companyPrefixLength, int filter) {
        EpcScheme layout = withContext("Cannot encode", () -> EpcScheme.forName(scheme));
        return new EpcEncoder(layout, companyPrefixLength, filter).encode(elementStringOrLink);
    }

    /** Returns the bytes to store in a tag, padded with zeros to whole 16-bit words. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** Returns {@link #bytes()} as upper-case hex. */
    public String hex() {
        return Gs1Syntax.HEX.formatHex(bytes);
    }

    /**
     * Returns the number of bits that the scheme uses. Any further bits in {@link #bytes()} are not part of the EPC.
     */
    public int bitLength() {
        return bitLength;
    }

    /**
     * Returns why the Tag Data Standard advises against this EPC, or null. For example, the standard excludes GTINs
     * that are unique only within one company or region.
     */
    public @Nullable String warning() {
        String gtin = gtin();
        return gtin == null ? null : GtinRules.warningFor(gtin, companyPrefix());
    }

    /** Returns the name of the scheme, such as {@code sgtin-96} or {@code sscc+}. */
    public String scheme() {
        return scheme.name();
    }

    /**
     * Returns the pure identity URI, {@code urn:epc:id:...}, or null for a scheme such as sgtin+, whose name ends in
     * "+".
     */
    public @Nullable String uri() {
        return scheme.isPlus() ? null : uriOf(uriFields());
    }

    /**
     * Returns the tag URI, {@code urn:epc:tag:...}, which includes the scheme and the filter, or null for a "+" scheme.
     */
    public @Nullable String tagUri() {
        return scheme.isPlus() ? null : tagUriOf(uriFields());
    }

    /**
     * Returns the GS1 element string as printed under a barcode, such as {@code (01)80614141123458(21)6789}, or null
     * for gid-96 and usdod-96.
     */
    public @Nullable String elementString() {
        return identifier == null ? null : identifier.elementString();
    }

    /** Returns the GS1 Digital Link on {@code https://id.gs1.org}, or null for gid-96 and usdod-96. */
    public @Nullable String digitalLink() {
        return identifier == null ? null : identifier.digitalLink();
    }

    /**
     * Returns the identifier to use in EPCIS. This is {@link #uri()}, except for a "+" scheme such as sgtin+, which
     * uses the Digital Link. If the EPC holds a date, as in dsgtin+, the link omits that date.
     */
    public String epcisUri() {
        return identifier != null && scheme.isPlus() ? identifier.undatedLink() : uriOf(uriFields());
    }

    /** Returns the 14-digit GTIN of an SGTIN or ITIP, or null for other schemes. */
    public @Nullable String gtin() {
        return parts().get("gtin");
    }

    /** Returns the serial number, or null if the scheme has no separate serial number. */
    public @Nullable String serial() {
        return parts().get("serial");
    }

    /**
     * Returns the GS1 company prefix. Returns null for gid-96 and usdod-96, which have none. Also returns null for a
     * scheme whose name ends in "+", because such a scheme does not encode the length of the prefix.
     */
    public @Nullable String companyPrefix() {
        return scheme.partitions() == null ? null : fields.get(0);
    }

    /** Returns the filter value, or null for gid-96. */
    public @Nullable Integer filter() {
        return scheme.filterBits() == 0 ? null : filter;
    }

    /**
     * Returns the {@code epc} object of an event as a read-only map. The keys are {@code scheme}, {@code uri},
     * {@code tagUri}, {@code elementString}, {@code digitalLink}, the names of the scheme's parts, such as
     * {@code gtin}, and {@code filter}. The filter is a number and all other values are strings. Values that the scheme
     * does not have are omitted.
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

    /** Returns the tag URI. A scheme such as sgtin+ has no tag URI, so the Digital Link is returned instead. */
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
            throw new InvalidEpcException("header " + Gs1Syntax.HEX.toHexDigits(id[0]) + " is not a supported scheme"
                    + (id[0] == (byte) 0xE2 ? "; an id that begins with E2 is usually the one from the factory" : ""));
        }
        return scheme;
    }
}
