package io.github.camelrfid.gs1;

import static io.github.camelrfid.gs1.InvalidEpcException.withContext;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.gs1.internal.MissingPrefixLengthException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a GS1 identity as an EPC. Instances are immutable.
 *
 * <p>The identity can be an element string (as printed, with or without spaces, or as a barcode scanner sends it), a
 * Digital Link, a pure identity URI or a tag URI.
 *
 * <pre>{@code
 * EpcEncoder encoder = EpcEncoder.DEFAULT.withCompanyPrefixLength(7);
 * encoder.encode("(01)80614141123458(21)6789").hex();   // 3034257BF7194E4000001A85
 * }</pre>
 */
public final class EpcEncoder {
    /**
     * The encoder that chooses the shortest scheme into which the identity fits, such as sgtin-96 or else sgtin-198. It
     * never chooses a scheme whose name ends in "+". The filter value is 1 (point-of-sale item) for an SGTIN, and 0
     * ("all others") for any other kind of identity.
     */
    public static final EpcEncoder DEFAULT = new EpcEncoder(null, null, null);

    private static final Pattern PURE_IDENTITY_URI = Pattern.compile("(?is)urn:epc:id:([^:]*):(.*)");
    private static final List<Gs1Key> KEYS = List.of(Gs1Key.values());

    /** The standard has deprecated this scheme, so it is used only on request. */
    private static final String DEPRECATED_SCHEME = "gdti-113";

    private final @Nullable EpcScheme scheme;
    private final @Nullable Integer prefixLength;
    private final @Nullable Integer filter;

    EpcEncoder(@Nullable EpcScheme scheme, @Nullable Integer prefixLength, @Nullable Integer filter) {
        this.scheme = scheme;
        this.prefixLength = prefixLength;
        this.filter = filter;
    }

    /**
     * Returns an encoder that always uses the given scheme, such as {@code sgtin-198} or {@code sscc+}.
     *
     * @throws IllegalArgumentException if the scheme is unknown
     */
    public EpcEncoder withScheme(String name) {
        return new EpcEncoder(
                withContext("Cannot encode", () -> EpcScheme.forName(name.strip())), prefixLength, filter);
    }

    /**
     * Returns an encoder for identities whose GS1 company prefix has the given number of digits. Every scheme whose
     * name does not end in "+" needs this length, and an element string or a Digital Link does not show it. An EPC URI
     * or a tag URI does show the length, so this setting is ignored for such a URI.
     *
     * @throws IllegalArgumentException unless the length is 6 to 12
     */
    public EpcEncoder withCompanyPrefixLength(int digits) {
        withContext("Cannot encode", () -> PartitionTable.partitionOf(digits));
        return new EpcEncoder(scheme, digits, filter);
    }

    /**
     * Returns an encoder that uses the given filter value. For an SGTIN, 1 is a point-of-sale item, 2 a case and 6 a
     * unit load.
     */
    public EpcEncoder withFilter(int value) {
        return new EpcEncoder(scheme, prefixLength, value);
    }

    /**
     * Encodes the identity.
     *
     * @throws IllegalArgumentException with the reason, if the identity is invalid, does not fit the scheme, or is a
     *     tag URI that contradicts this encoder's scheme or filter
     */
    public Epc encode(String identity) {
        String text = withContext(errorContext(), () -> Gs1Syntax.checkLengthAndStrip(identity));
        if (text.regionMatches(true, 0, "urn:epc:tag:", 0, "urn:epc:tag:".length())) {
            return requireSameSchemeAndFilter(Epc.fromTagUri(text));
        }
        Matcher uri = PURE_IDENTITY_URI.matcher(text);
        return withContext(
                errorContext(), () -> uri.matches() ? encodeUri(uri.group(1), uri.group(2)) : encodeElements(text));
    }

    private String errorContext() {
        return scheme == null ? "Cannot encode" : "Cannot encode " + scheme.name();
    }

    private Epc requireSameSchemeAndFilter(Epc epc) {
        if (scheme != null && !scheme.name().equals(epc.scheme())) {
            throw new IllegalArgumentException(errorContext() + ": the tag URI names the scheme " + epc.scheme());
        }
        if (filter != null && epc.filter() != null && !filter.equals(epc.filter())) {
            throw new IllegalArgumentException(
                    errorContext() + ": the tag URI has the filter " + epc.filter() + ", not " + filter);
        }
        return epc;
    }

    private Epc encodeUri(String type, String fields) {
        if (scheme != null && scheme.isPlus()) {
            return encodeElements(
                    requireNonNullElse(DEFAULT.encodeUri(type, fields).digitalLink(), ""));
        }
        String namePrefix = type.toLowerCase(Locale.ROOT) + "-";
        return firstThatFits(
                candidate -> candidate.name().startsWith(namePrefix),
                "the URI's type " + (scheme == null ? "is not supported" : "does not match the scheme"),
                candidate -> candidate.splitUriFields(fields, candidate.fieldCount()));
    }

    private Epc encodeElements(String text) {
        Gs1Key key = scheme == null ? findKey(text) : scheme.key();
        if (key == null) {
            throw new InvalidEpcException("the scheme has no GS1 key; encode it from a tag URI");
        }
        Gs1Identifier identifier = Gs1Identifier.parse(key, text, scheme != null && scheme.isDated());
        return firstThatFits(candidate -> candidate.key() == key, "no scheme carries its key", candidate -> {
            if (candidate.isPlus()) {
                return identifier.toPlusFields();
            }
            if (prefixLength == null) {
                throw new MissingPrefixLengthException(errorContext());
            }
            return identifier.toPartitionedFields(prefixLength);
        });
    }

    private static Gs1Key findKey(String text) {
        Map<String, String> elements = Gs1ElementStringParser.parse(text, KEYS);
        return KEYS.stream()
                .filter(key -> elements.containsKey(key.ai))
                .findFirst()
                .orElseThrow(
                        () -> new InvalidEpcException("it has no GS1 key that an EPC can carry, such as (01) or (00)"));
    }

    /**
     * Tries the suitable schemes from the shortest to the longest. If none fits, the longest scheme's error is thrown.
     */
    private Epc firstThatFits(
            Predicate<EpcScheme> suitable, String noneSuitable, Function<EpcScheme, List<String>> fields) {
        InvalidEpcException failure = new InvalidEpcException(noneSuitable);
        for (EpcScheme candidate : scheme == null ? EpcScheme.ALL : List.of(scheme)) {
            boolean allowed =
                    scheme != null || !(candidate.isPlus() || candidate.name().equals(DEPRECATED_SCHEME));
            if (allowed && suitable.test(candidate)) {
                try {
                    return new Epc(candidate, candidate.write(filterFor(candidate), fields.apply(candidate)));
                } catch (InvalidEpcException e) {
                    failure = e;
                }
            }
        }
        throw failure;
    }

    private String filterFor(EpcScheme candidate) {
        if (filter != null && candidate.filterBits() > 0) {
            return filter.toString();
        }
        return candidate.key() == Gs1Key.SGTIN ? "1" : "0";
    }
}
