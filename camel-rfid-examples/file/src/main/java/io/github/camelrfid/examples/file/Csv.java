package io.github.camelrfid.examples.file;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.gs1.Epc;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Events as rows that a spreadsheet shows as they are. */
final class Csv {
    /** The byte order mark tells Excel that the file is UTF-8. */
    static final String HEADER = "\uFEFFtime,type,reader,zone,tagId,antenna,rssiDbm,gtin,serial\r\n";

    private Csv() {}

    /** A row for each tag of the event. */
    static String rows(RfidEvent event) {
        if (event instanceof TagRound round) {
            return round.tags().stream().map(Csv::row).collect(Collectors.joining());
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

    /** Quotes alone would not do: a spreadsheet takes them off, and then sees a number, a date or a formula. */
    private static String text(@Nullable String value) {
        return value == null ? "" : "\"'" + value.replace("\"", "\"\"") + "\"";
    }
}
