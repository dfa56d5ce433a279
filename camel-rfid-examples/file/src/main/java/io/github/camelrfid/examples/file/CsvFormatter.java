package io.github.camelrfid.examples.file;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.gs1.Epc;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Formats events as CSV rows whose values a spreadsheet displays unchanged. */
final class CsvFormatter {
    /** The byte order mark tells Excel that the file is UTF-8. */
    static final String HEADER = "\uFEFFtime,type,reader,zone,tagId,antenna,rssiDbm,gtin,serial\r\n";

    private CsvFormatter() {}

    /** Returns one row for each tag in the event. */
    static String rows(RfidEvent event) {
        if (event instanceof TagRound round) {
            return round.tags().stream().map(CsvFormatter::row).collect(Collectors.joining());
        }
        return event instanceof TagEvent tag ? row(tag) : "";
    }

    private static String row(TagEvent tag) {
        Epc epc = tag.epc();
        return String.join(
                        ",",
                        tag.time().toString(),
                        tag.type().toString(),
                        text(tag.reader()),
                        text(tag.zone()),
                        text(tag.tagId().toString()),
                        Objects.toString(tag.antenna(), ""),
                        Objects.toString(tag.rssiDbm(), ""),
                        text(epc == null ? null : epc.gtin()),
                        text(epc == null ? null : epc.serial()))
                + "\r\n";
    }

    /**
     * Prefixes the value with an apostrophe, which marks it as text. Quotes alone are not enough: a spreadsheet removes
     * them and then interprets the value as a number, a date or a formula.
     */
    private static String text(@Nullable String value) {
        return value == null ? "" : "\"'" + value.replace("\"", "\"\"") + "\"";
    }
}
