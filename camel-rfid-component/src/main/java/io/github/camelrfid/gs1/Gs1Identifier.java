package io.github.camelrfid.gs1;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A GS1 key, such as a GTIN, and its serial number, in the form that barcodes use. This record converts them to and
 * from the fields of an EPC scheme.
 *
 * @param value the key, including its check digit
 * @param serial the serial number, or empty if the key has none
 * @param date a GS1 application identifier for a date (such as 17, expiry) followed by YYMMDD, or empty
 */
record Gs1Identifier(Gs1Key key, String value, String serial, String date) {
    private static final String NO_EXTENSION = "0";

    Gs1Identifier {
        if (key.digits > 0) {
            FieldAlphabet.DIGITS.check(key.partName, value, key.length(), key.length());
            char expected = checkDigit(value.substring(0, key.digits - 1));
            if (value.charAt(key.digits - 1) != expected) {
                throw new InvalidEpcException(key.partName + " " + value.substring(0, key.digits)
                        + " has a wrong check digit: expected " + expected);
            }
        }
        if (key.leadingDigit == Gs1Key.LeadingDigit.ZERO && !value.startsWith("0")) {
            throw new InvalidEpcException(key.partName + " " + value + " must begin with 0");
        }
    }

    /**
     * Creates an identifier from the fields of a scheme such as sgtin-96. The fields are, in order: the company prefix,
     * the reference (such as the item number), the piece number and total (ITIP only), and the serial number (if any).
     */
    static Gs1Identifier fromPartitionedFields(Gs1Key key, List<String> fields) {
        String prefix = fields.get(0);
        String reference = fields.get(1);
        String value = switch (key.leadingDigit) {
            case NONE -> prefix + reference;
            case ZERO -> "0" + prefix + reference;
            case FROM_REFERENCE -> reference.charAt(0) + prefix + reference.substring(1);
        };
        if (key.digits > 0) {
            value += checkDigit(value);
        }
        if (key == Gs1Key.ITIP) {
            value += fields.get(2) + fields.get(3);
        }
        return new Gs1Identifier(key, value, key.serialAi == null ? "" : fields.get(fields.size() - 1), "");
    }

    List<String> toPartitionedFields(int prefixLength) {
        PartitionTable.partitionOf(prefixLength);
        String body = key.digits == 0 ? value : value.substring(0, key.digits - 1);
        int start = key.leadingDigit == Gs1Key.LeadingDigit.NONE ? 0 : 1;
        if (body.length() < start + prefixLength) {
            throw new InvalidEpcException(
                    key.partName + " is shorter than a company prefix of " + prefixLength + " digits");
        }
        List<String> fields = new ArrayList<>();
        fields.add(body.substring(start, start + prefixLength));
        fields.add(body.substring(0, key.leadingDigit == Gs1Key.LeadingDigit.FROM_REFERENCE ? 1 : 0)
                + body.substring(start + prefixLength));
        if (key == Gs1Key.ITIP) {
            fields.addAll(List.of(piece(), total()));
        }
        if (key.serialAi != null) {
            fields.add(serial);
        }
        return fields;
    }

    /**
     * Creates an identifier from the fields of a "+" scheme such as sgtin+. The fields are the date (only if
     * {@code dated} is true), the key, and the serial number (if the key has one).
     */
    static Gs1Identifier fromPlusFields(Gs1Key key, List<String> fields, boolean dated) {
        int start = dated ? 1 : 0;
        return new Gs1Identifier(
                key, fields.get(start), key.serialAi == null ? "" : fields.get(start + 1), dated ? fields.get(0) : "");
    }

    List<String> toPlusFields() {
        List<String> fields = new ArrayList<>();
        if (!date.isEmpty()) {
            fields.add(date);
        }
        fields.add(value);
        if (key.serialAi != null) {
            fields.add(serial);
        }
        return fields;
    }

    /**
     * Parses an element string or a Digital Link. An element that the scheme cannot store is an error and is never
     * dropped.
     */
    static Gs1Identifier parse(Gs1Key key, String text, boolean dated) {
        Map<String, String> elements = Gs1ElementStringParser.parse(text, List.of(key));
        String value = removeRequired(elements, key.ai);
        String serial = "";
        if (key.appendsSerial()) {
            serial = value.substring(Math.min(key.digits, value.length()));
            value = value.substring(0, value.length() - serial.length());
        } else if (key == Gs1Key.SGLN && !elements.containsKey(key.serialAi)) {
            serial = NO_EXTENSION;
        } else if (key.serialAi != null) {
            serial = removeRequired(elements, key.serialAi);
        }
        String date = dated ? removeDate(elements) : "";
        if (!elements.isEmpty()) {
            throw new InvalidEpcException("the scheme cannot store (" + String.join("), (", elements.keySet()) + ")");
        }
        return new Gs1Identifier(key, key == Gs1Key.SGTIN ? gtin14(value) : value, serial, date);
    }

    static String gtin14(String gtin) {
        if (!List.of(8, 12, 13, 14).contains(gtin.length())) {
            throw new InvalidEpcException(
                    "gtin has " + gtin.length() + " characters, but must have 8, 12, 13 or 14 digits");
        }
        return "0".repeat(14 - gtin.length()) + gtin;
    }

    String elementString() {
        return "(" + key.ai + ")" + value + (hasOwnSerialAi() ? "(" + key.serialAi + ")" : "") + shownSerial()
                + (date.isEmpty() ? "" : "(" + dateAi() + ")" + dateDigits());
    }

    String digitalLink() {
        return date.isEmpty() ? undatedLink() : undatedLink() + "?" + dateAi() + "=" + dateDigits();
    }

    String undatedLink() {
        return "https://id.gs1.org/" + key.ai + "/" + Gs1Syntax.escapeForLink(value)
                + (hasOwnSerialAi() ? "/" + key.serialAi + "/" : "") + Gs1Syntax.escapeForLink(shownSerial());
    }

    void putParts(Map<String, ? super String> parts) {
        parts.put(key.partName, key.digits == 0 ? value : value.substring(0, key.digits));
        if (key == Gs1Key.ITIP) {
            parts.put("piece", piece());
            parts.put("total", total());
        }
        if (hasSerial()) {
            parts.put(key == Gs1Key.SGLN ? "extension" : "serial", serial);
        }
        if (!date.isEmpty()) {
            parts.put("dateAi", dateAi());
            parts.put("date", dateDigits());
        }
    }

    private boolean hasOwnSerialAi() {
        return hasSerial() && !key.appendsSerial();
    }

    private String shownSerial() {
        return hasSerial() ? serial : "";
    }

    private boolean hasSerial() {
        return !serial.isEmpty() && !(key == Gs1Key.SGLN && serial.equals(NO_EXTENSION));
    }

    private String piece() {
        return value.substring(key.digits, key.digits + 2);
    }

    private String total() {
        return value.substring(key.digits + 2);
    }

    private String dateAi() {
        return date.substring(0, date.length() - 6);
    }

    private String dateDigits() {
        return date.substring(date.length() - 6);
    }

    private static String removeRequired(Map<String, String> elements, String ai) {
        String value = elements.remove(ai);
        if (value == null) {
            throw new InvalidEpcException("(" + ai + ") is missing");
        }
        return value;
    }

    private static String removeDate(Map<String, String> elements) {
        String ai = PlusSchemeFieldCodecs.DATE_AIS.stream()
                .filter(elements::containsKey)
                .findFirst()
                .orElseThrow(() -> new InvalidEpcException(
                        "a date is missing; add one of (" + String.join("), (", PlusSchemeFieldCodecs.DATE_AIS) + ")"));
        return ai + FieldAlphabet.DIGITS.check("date", removeRequired(elements, ai), 6, 6);
    }

    /**
     * Computes the GS1 check digit. The digits are weighted 3, 1, 3, ... from the right, and the check digit raises
     * their sum to a multiple of ten.
     */
    private static char checkDigit(String digits) {
        int sum = 0;
        for (int i = 0; i < digits.length(); i++) {
            sum += (digits.charAt(digits.length() - 1 - i) - '0') * (i % 2 == 0 ? 3 : 1);
        }
        return (char) ('0' + (10 - sum % 10) % 10);
    }
}
