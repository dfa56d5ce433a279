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

    /** What stands before the company prefix. */
    enum LeadingDigit {
        NONE,
        ZERO,
        /** The indicator or extension digit, which the EPC keeps as the reference's first digit. */
        FROM_REFERENCE
    }

    /** The application identifier. */
    final String ai;

    final String partName;

    /** Up to and with the check digit; 0 for a key of free length, which has none. */
    final int digits;

    final LeadingDigit leadingDigit;

    /** The key's own where the serial is just appended; null where there is no serial. */
    final @Nullable String serialAi;

    Gs1Key(String ai, String partName, int digits, LeadingDigit lead, @Nullable String serialAi) {
        this.ai = ai;
        this.partName = partName;
        this.digits = digits;
        this.leadingDigit = lead;
        this.serialAi = serialAi;
    }

    /** An ITIP has piece and total, two digits each, behind its GTIN. */
    int length() {
        return this == ITIP ? digits + 4 : digits;
    }

    boolean appendsSerial() {
        return ai.equals(serialAi);
    }
}
