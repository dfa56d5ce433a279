package io.github.camelrfid.internal.delivery.filter;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.gs1.EpcEncoder;
import io.github.camelrfid.internal.delivery.filter.IdPattern.Form;
import io.github.camelrfid.internal.delivery.filter.IdPattern.Glob;
import io.github.camelrfid.internal.delivery.filter.IdPattern.Ranges.Range;
import io.github.camelrfid.internal.text.TextUtils;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parses one item of the option {@code ids}, and refuses an item that no tag can match. */
final class IdPatternParser {
    private static final int MAX_CHARS = 1000;
    private static final String LINK_HOST = "https://id.gs1.org/";
    private static final String HINT =
            "Give whole bytes in hex, a glob such as 3034*, a GTIN, or an EPC URI glob such as urn:epc:id:sgtin:0614141.*";

    private static final Pattern URN_PREFIX = Pattern.compile("(?i)urn:([^:]*:){0,3}");
    private static final Pattern WILDCARD = Pattern.compile("[*?]");
    private static final Pattern RANGE = Pattern.compile("\\[(\\d{1,30})-(\\d{1,30})\\]");
    private static final Pattern LINK =
            Pattern.compile("(?i)https?://[^/]*/(?:[^/]*/)*?((?:0[01]|414|25[35]|80\\d\\d)(?:/.*|\\*)|\\d{0,3}[*?].*)");

    /**
     * Matches a complete item of the option {@code ids}: a long hex id, a glob or a URI. This decides what a space,
     * semicolon or vertical bar in the option means. If every part between them is a complete item, they separate
     * items. Otherwise they only group the digits of one id, as in {@code 3034 2578}.
     */
    private static final Pattern WHOLE_ITEM = Pattern.compile("(?i)(0x)?\\p{XDigit}{13,}|.+\\*|(urn:|https?:).+");

    /**
     * Matches an EPC URI or tag URI that has a known scheme, and the right number of digits in its company prefix and
     * in the field after the prefix (such as the item reference). The serial number is not checked.
     */
    private static final Pattern VALID_URI = Pattern.compile(Stream.of(
                    uriSyntax("sgtin|itip", "96|198|110|212", fixedDigits(13) + "\\..+"),
                    uriSyntax("sscc|gsrn|gsrnp", "96", fixedDigits(17)),
                    uriSyntax("sgln|grai|gdti|sgcn", "96|195|170|113|174", fixedDigits(12) + "\\..+"),
                    uriSyntax("giai|cpi", "96|202|var", "\\d{6,12}\\..+"),
                    "urn:epc:(id:(gid|usdod)|tag:(gid|usdod)-96):.+")
            .collect(Collectors.joining("|")));

    /**
     * Converts a GS1 identity from the option {@code ids} to an EPC, in order to get its Digital Link. The encoder
     * requires a company prefix length, although the length does not affect the link. 6 is used, because that length is
     * valid for every identity.
     */
    private static final EpcEncoder ENCODER = EpcEncoder.DEFAULT.withCompanyPrefixLength(6);

    private IdPatternParser() {}

    private static String uriSyntax(String types, String sizes, String fields) {
        return "urn:epc:(id:(" + types + "):|tag:(" + types + ")-(" + sizes + "):[0-7]\\.)" + fields;
    }

    /**
     * Returns a regular expression for two dot-separated numbers with {@code total} digits in all. The first number is
     * a company prefix of 6 to 12 digits.
     */
    private static String fixedDigits(int total) {
        return IntStream.rangeClosed(6, 12)
                .mapToObj(prefix -> "\\d{" + prefix + "}\\.\\d{" + (total - prefix) + "}")
                .collect(Collectors.joining("|", "(", ")"));
    }

    /**
     * Parses one item of the comma-separated option {@code ids}. If the item can be understood in several ways, the
     * result has one pattern for each. A read then has to match only one of them.
     */
    static List<IdPattern> parse(String item) {
        try {
            if (item.length() > MAX_CHARS) {
                throw new IllegalArgumentException(
                        "It has more than " + MAX_CHARS + " characters. Separate the ids with commas");
            }
            List<String> parts = List.of(item.split("[\\h\\v;|]+"));
            if (parts.size() == 1 || !parts.stream().allMatch(WHOLE_ITEM.asMatchPredicate())) {
                return parseSingle(item);
            }
            List<IdPattern> patterns = new ArrayList<>(exactId(item).stream().toList());
            parts.forEach(part -> patterns.addAll(parseSingle(part)));
            return patterns;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "In ids, " + TextUtils.quoted(item) + " can match no tag. " + e.getMessage(), e);
        }
    }

    private static List<IdPattern> parseSingle(String item) {
        String digits = hexDigits(item);
        String urn = normalizeUrn(item);
        boolean leadingWildcard = WILDCARD.matcher(item).lookingAt();
        List<IdPattern> whole =
                Stream.concat(exactId(item).stream(), bareKey(digits).stream()).toList();
        if (!whole.isEmpty()) {
            return whole;
        }
        if (digits.matches("[0-9A-F*?]+")
                && WILDCARD.matcher(digits).find()
                && digits.replace("*", "").length() <= 2 * TagId.MAX_BYTES) {
            // A glob that starts with a wildcard, such as *6789, could be meant for a tag's hex id or for its EPC URI.
            // So it is matched against both.
            return leadingWildcard
                    ? List.of(new Glob(Form.HEX, digits), new Glob(Form.EPC_URI, item))
                    : List.of(new Glob(Form.HEX, digits));
        }
        if (urn.startsWith("urn:epc:raw:")) {
            String raw = urn.toUpperCase(Locale.ROOT);
            if (!raw.matches("URN:EPC:RAW:(\\d+\\.(X[0-9A-F]{2}\\.)?X[0-9A-F]*|[0-9A-FX.]*[*?][0-9A-FX.*?]*)")) {
                throw new IllegalArgumentException("Write a raw URI as urn:epc:raw:96.xE200*");
            }
            return List.of(new Glob(Form.RAW_URI, raw));
        }
        if (leadingWildcard || urn.startsWith("urn:")) {
            return List.of(parseUri(urn));
        }
        if (item.matches("(?is)(https?:|\\().*")) {
            return parseLink(item);
        }
        throw new IllegalArgumentException(HINT);
    }

    private static String hexDigits(String item) {
        return item.replaceFirst("^0[xX]", "").replaceAll("[\\h\\v:-]", "").toUpperCase(Locale.ROOT);
    }

    private static Optional<IdPattern> exactId(String item) {
        String digits = hexDigits(item);
        return digits.matches("(?:[0-9A-F]{2}){1," + TagId.MAX_BYTES + "}")
                ? Optional.of(new IdPattern.Exact(TagId.of(digits)))
                : Optional.empty();
    }

    /**
     * Interprets the digits as a GTIN or an SSCC, and returns a pattern for the tags that carry that number. Returns
     * empty if the length or the check digit is wrong.
     */
    private static Optional<IdPattern> bareKey(String digits) {
        if (digits.matches("\\d{18}")) {
            return tryLink("(00)" + digits).map(link -> new Glob(Form.DIGITAL_LINK, link));
        }
        return digits.matches("\\d{8,14}") ? allSerialsOf("(01)" + digits + "(21)1") : Optional.empty();
    }

    private static Optional<IdPattern> allSerialsOf(String identityWithSerial) {
        return tryLink(identityWithSerial)
                .map(link -> new Glob(Form.DIGITAL_LINK, link.substring(0, link.lastIndexOf('/') + 1) + "*"));
    }

    private static Optional<String> tryLink(String identity) {
        try {
            return Optional.ofNullable(ENCODER.encode(identity).digitalLink());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /**
     * Converts a URN's prefix, such as {@code URN:EPC:ID:SGTIN:}, to lower case. Also turns a GS1 pattern URI into the
     * kind of URI that it is matched against: {@code urn:epc:idpat:} becomes {@code urn:epc:id:}, and
     * {@code urn:epc:pat:} becomes {@code urn:epc:tag:}.
     */
    private static String normalizeUrn(String glob) {
        Matcher start = URN_PREFIX.matcher(glob);
        if (!start.lookingAt()) {
            return glob;
        }
        String lower = start.group().toLowerCase(Locale.ROOT);
        return lower.replace(":idpat:", ":id:").replace(":pat:", ":tag:") + glob.substring(start.end());
    }

    private static IdPattern parseUri(String uri) {
        String glob = RANGE.matcher(uri).replaceAll("*");
        if (!glob.matches("[!-Z_a-z]+")) {
            throw new IllegalArgumentException(
                    "It has a character that no EPC URI has. Separate the ids with commas, and write a range as [1-9]");
        }
        if (!WILDCARD.matcher(glob).find()) {
            Epc epc = encodeWholeUri(uri);
            return new Glob(Form.EPC_URI, uri.startsWith("urn:epc:tag:") ? epc.toString() : epc.epcisUri());
        }
        // Check that the text before the first wildcard is the start of a valid URI. A tag URI often has a wildcard in
        // its first field, the filter value, which would leave the company prefix unchecked. So that wildcard is
        // replaced by 0 first: sgtin-96:*.0614141.812345.* is checked as sgtin-96:0.0614141.812345.*.
        String start = WILDCARD.split(
                        glob.replaceFirst("^(urn:epc:tag:[\\w-]+:)[*?]\\.(?=\\d{6,12}\\.\\d*\\.)", "$10."), 2)[0];
        Matcher valid = VALID_URI.matcher(start);
        if (!valid.matches() && !valid.hitEnd()) {
            throw new IllegalArgumentException(
                    "No EPC URI starts like this. Compare urn:epc:id:sgtin:0614141.812345.* and"
                            + " urn:epc:tag:sgtin-96:1.0614141.*");
        }
        return glob.equals(uri) ? new Glob(Form.EPC_URI, glob) : parseRanges(uri);
    }

    private static Epc encodeWholeUri(String uri) {
        try {
            return ENCODER.encode(uri);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "It is not a whole EPC URI (" + e.getMessage() + "). To match several tags, end it with .*", e);
        }
    }

    private static IdPattern parseRanges(String uri) {
        int fieldsAt = uri.indexOf(':', "urn:epc:tag:".length()) + 1;
        StringJoiner regex = new StringJoiner("\\.", Pattern.quote(uri.substring(0, fieldsAt)), "");
        List<Range> ranges = new ArrayList<>();
        String[] fields = uri.substring(fieldsAt).split("\\.", -1);
        for (int i = 0; i < fields.length; i++) {
            Matcher range = RANGE.matcher(fields[i]);
            if (range.matches() && new BigInteger(range.group(1)).compareTo(new BigInteger(range.group(2))) <= 0) {
                ranges.add(new Range(new BigInteger(range.group(1)), new BigInteger(range.group(2))));
                regex.add("(\\d+)");
            } else if (fields[i].equals("*")) {
                regex.add(i == fields.length - 1 ? ".*" : "[^.]*");
            } else if (fields[i].matches(".*[*?\\[].*")) {
                throw new IllegalArgumentException(
                        "In a pattern with a range, each field must be a value, * or a range from low to high");
            } else {
                regex.add(Pattern.quote(fields[i]));
            }
        }
        return new IdPattern.Ranges(Pattern.compile(regex.toString()), List.copyOf(ranges));
    }

    /** Parses a Digital Link on any host, or an element string. Without a serial, it matches every tag with that GTIN. */
    private static List<IdPattern> parseLink(String item) {
        Matcher link = LINK.matcher(item);
        if (!WILDCARD.matcher(item).find()) {
            Optional<IdPattern> allSerials =
                    allSerialsOf(link.matches() ? item.replaceFirst("/?$", "/21/1") : item + "(21)1");
            return List.of(allSerials.orElseGet(() -> new Glob(
                    Form.DIGITAL_LINK, requireNonNull(ENCODER.encode(item).digitalLink()))));
        }
        if (!link.matches()
                || !link.group(1).matches("(?!01/)\\S*|01/(\\d{0,14}[*?]|\\d{14}/(2|21|21/\\S*)?[*?])\\S*")) {
            throw new IllegalArgumentException("Write a glob for a Digital Link as " + LINK_HOST
                    + "01/80614141123458/21/67*, with a GTIN of 14 digits");
        }
        // A question mark can be a wildcard, or the start of the link's query string. If the item has no asterisk, both
        // meanings are possible, so a pattern is returned for each.
        Optional<String> withoutQuery = item.contains("*") ? Optional.empty() : tryLink(item);
        return Stream.concat(Stream.of(LINK_HOST + link.group(1)), withoutQuery.stream())
                .<IdPattern>map(text -> new Glob(Form.DIGITAL_LINK, text))
                .toList();
    }
}
