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
         * The leading digit is a GTIN's indicator digit or an SSCC's extension digit. The EPC stores this digit at the
         * start of the reference, which is the field after the company prefix.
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
     * The GS1 application identifier of the serial number, or null if the key has no serial number. It equals the key's
     * own application identifier if the serial number is appended to the key.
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
     * Returns the number of digits in the key's value. In an ITIP, a two-digit piece number and a two-digit total
     * follow the GTIN.
     */
    int length() {
        return this == ITIP ? digits + 4 : digits;
    }

    boolean appendsSerial() {
        return ai.equals(serialAi);
    }
}
