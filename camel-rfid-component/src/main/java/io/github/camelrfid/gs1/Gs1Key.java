package io.github.camelrfid.gs1;

import org.jspecify.annotations.Nullable;

/** The GS1 identification keys that an EPC can carry. */
enum Gs1Key {
    SGTIN("01", "gtin", 14, LeadingDigit.FROM_REFERENCE, "21"),
    SSCC("00", "sscc", 18, LeadingDigit.FROM_REFERENCE, null),
    SGLN("414", "gln", 13, LeadingDigit.NONE, "254"),
    GRAI("8003", "grai", 14, LeadingDigit.ZERO, "8003"),
    GIAI("8004", "giai", 0, LeadingDigit.NONE, null),
    GSRN("8018", "gsrn", 18, LeadingDigit.NONE, null),
    GSRNP("8017", "gsrn", 18, LeadingDigit.NONE, null),
    GDTI("253", "gdti", 13, LeadingDigit.NONE, "253"),
    SGCN("255", "gcn", 13, LeadingDigit.NONE, "255"),
    ITIP("8006", "gtin", 14, LeadingDigit.FROM_REFERENCE, "21"),
    CPI("8010", "cpid", 0, LeadingDigit.NONE, "8011");

    /** The kind of digit that precedes the company prefix in a key. */
    enum LeadingDigit {
        NONE,
        ZERO,
        /**
         * The key starts with a GTIN's indicator digit or an SSCC's extension digit. An EPC stores this digit after the
         * company prefix, as the first digit of the item reference or serial reference.
         */
        FROM_REFERENCE
    }

    /** The application identifier (AI) of the key. */
    final String ai;

    final String partName;

    /** The number of digits including the check digit, or 0 for a variable-length key, which has no check digit. */
    final int digits;

    final LeadingDigit leadingDigit;

    /**
     * The GS1 application identifier (AI) of the serial number, such as 21 for an SGTIN, or null if the key has no
     * serial number. For a key that contains its serial number, such as a GRAI, this equals {@link #ai}.
     */
    final @Nullable String serialAi;

    Gs1Key(String ai, String partName, int digits, LeadingDigit leadingDigit, @Nullable String serialAi) {
        this.ai = ai;
        this.partName = partName;
        this.digits = digits;
        this.leadingDigit = leadingDigit;
        this.serialAi = serialAi;
    }

    /**
     * Returns the number of digits in the key's value. An ITIP identifies one piece of a trade item, so it has four
     * more digits than its GTIN: two for the piece number, and two for the number of pieces.
     */
    int length() {
        return this == ITIP ? digits + 4 : digits;
    }

    boolean appendsSerial() {
        return ai.equals(serialAi);
    }
}
