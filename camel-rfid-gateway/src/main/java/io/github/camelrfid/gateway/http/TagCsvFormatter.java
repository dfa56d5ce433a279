package io.github.camelrfid.gateway.http;

import io.github.camelrfid.gateway.http.GatewayStatus.PresentTag;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Formats present tags as CSV for a spreadsheet. A text that a spreadsheet would evaluate or convert gets an apostrophe
 * in front, which keeps it text. Otherwise a serial number {@code =1+1} would become a formula, the GTIN
 * {@code 00614141123452} would lose its zeros, and the tag id {@code 30340000000000000000E123} would lose its digits.
 */
final class TagCsvFormatter {
    /** The header row. It starts with a byte order mark, which makes Excel read the file as UTF-8. */
    static final String HEADER =
            "\uFEFFtagId,tagType,tid,zone,reader,firstSeen,lastSeen,readCount,gtin,serial,elementString,uri\r\n";

    /**
     * Matches the start of a spreadsheet formula: =, +, - or @, also in their full-width Unicode forms, after any
     * spaces or quotes.
     */
    private static final String FORMULA_START = "[\\s\\p{Z}\"]*[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20]";

    /**
     * Matches a cell that needs a leading apostrophe, so that a spreadsheet keeps it as text. Such a cell looks like a
     * formula, a number, a date or a time, or starts with an apostrophe itself.
     */
    private static final Pattern NEEDS_APOSTROPHE =
            Pattern.compile(FORMULA_START + ".*|'.*|[\\d\\s.,:/()%$+\\-Ee]*", Pattern.DOTALL);

    /**
     * Finds a formula that follows a semicolon or comma inside a cell, as in {@code a;=1+1}. Spreadsheets in many
     * countries split a CSV line at every semicolon, even inside this file's quotes. {@code =1+1} would then become a
     * cell of its own and be evaluated.
     */
    private static final Pattern FORMULA_AFTER_SEPARATOR = Pattern.compile("(?<=[;,])(?=" + FORMULA_START + ")");

    private TagCsvFormatter() {}

    static String row(PresentTag tag) {
        Epc epc = tag.read().epc();
        Map<String, Object> identity = epc == null ? Map.of() : epc.toMap();
        return String.join(
                        ",",
                        cell(tag.read().tagId()),
                        cell(tag.read().tagType()),
                        cell(tag.read().tid()),
                        cell(tag.zone()),
                        cell(tag.reader()),
                        TextUtils.format(tag.firstSeen()),
                        TextUtils.format(tag.lastSeen()),
                        Long.toString(tag.readCount()),
                        cell(identity.get("gtin")),
                        cell(identity.get("serial")),
                        cell(identity.get("elementString")),
                        cell(identity.get("uri")))
                + "\r\n";
    }

    static String cell(@Nullable Object value) {
        String text = value == null ? "" : TextUtils.printable(value.toString());
        if (text.isEmpty()) {
            return "";
        }
        String prefix = NEEDS_APOSTROPHE.matcher(text).matches() ? "'" : "";
        return '"'
                + prefix
                + FORMULA_AFTER_SEPARATOR.matcher(text).replaceAll("'").replace("\"", "\"\"")
                + '"';
    }
}
