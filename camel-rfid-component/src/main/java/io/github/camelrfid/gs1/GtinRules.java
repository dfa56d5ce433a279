package io.github.camelrfid.gs1;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules of the Tag Data Standard (section 7.3) for the GTINs from which an SGTIN may be made. */
final class GtinRules {
    /** When an 8-digit GTIN is padded to 14 digits, these five zeros follow the first digit. */
    private static final String GTIN_8_PADDING = "00000";

    private static final int GTIN_8_PREFIX_LENGTH = 8;

    /**
     * A range of GS1 prefixes that the standard excludes from EPCs. The prefix is the first digits of the GTIN's
     * 13-digit form.
     */
    private record Exclusion(Pattern prefixes, String kind) {
        Exclusion(String prefixes, String kind) {
            this(Pattern.compile(prefixes), kind);
        }
    }

    private static final List<Exclusion> EXCLUSIONS = List.of(
            new Exclusion("02|2|" + GTIN_8_PADDING + "[02]", "a restricted circulation number"),
            new Exclusion("04|000[1-7]", "a number for use within one company"),
            new Exclusion("98[1-4]|99", "a coupon code"),
            new Exclusion("980", "a refund receipt number"));

    private GtinRules() {}

    static @Nullable String warningFor(String gtin14, @Nullable String companyPrefix) {
        String gtin13 = gtin14.substring(1);
        for (Exclusion exclusion : EXCLUSIONS) {
            if (exclusion.prefixes().matcher(gtin13).lookingAt()) {
                return "The GTIN " + gtin14 + " is " + exclusion.kind()
                        + ". The standard excludes such numbers from EPCs, because they are not unique worldwide";
            }
        }
        if (gtin13.startsWith(GTIN_8_PADDING)
                && companyPrefix != null
                && companyPrefix.length() != GTIN_8_PREFIX_LENGTH) {
            return "The GTIN " + gtin14 + " is a GTIN-8, for which the standard requires a company prefix length of "
                    + GTIN_8_PREFIX_LENGTH;
        }
        return null;
    }
}
