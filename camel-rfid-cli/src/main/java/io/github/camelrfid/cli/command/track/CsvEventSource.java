package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.cli.input.CsvInput;
import io.github.camelrfid.cli.input.CsvInput.Row;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a CSV file in which each row is one read. */
final class CsvEventSource implements RecordedEventSource {
    // The header names by which the time column is recognized, with the preferred name first. The following lists do
    // the same for the other columns.
    private static final List<String> TIME = names("millis milliseconds ms timems timemillis timestampms epochms"
            + " epochmillis unixms elapsedms micros microseconds timeus timeµs timestampus nanos timens timestampns"
            + " timestamp timestamputc datetime readtime eventtime time timeutc seconds times timesec timeseconds"
            + " timestamps elapseds epoch unixtime ts t firstseentimestamputc firstseentimestamp firstseentime firstseen"
            + " lastseentimestamputc lastseentimestamp lastseentime lastseen date");
    private static final List<String> EPC =
            names("epc epchex epc96 epcid epccode epcdata epcvalue tagepc tagid idhex tag uid id");
    private static final List<String> ANTENNA = names(
            "antenna antennaid antennaport antennaportnumber antennanumber antennano antennaname ant antid antno port");
    private static final List<String> RSSI =
            names("rssi rssidbm rssidb peakrssi peakrssidbm peakrssiindbm signal signaldbm signalstrength rss dbm");
    private static final List<String> READER = names("reader readername readerid hostname host readerip device");
    private static final List<String> TID = names("tid tidhex tagtid fastid");

    private static final Pattern NO_VALUE = Pattern.compile("(?i)|-|#?n/?a|nan|null|none");
    private static final Pattern ANTENNA_NUMBER =
            Pattern.compile("(?i)(?:ant|antenna|port)?[ _#]?(\\d{1,5})(?:[.,]0+)?");
    private static final Pattern DECIBELS =
            Pattern.compile("(?i)([-+]?\\d{1,3}(?:\\.\\d+)?(?:E\\+?0?[01])?)\\h?(?:dBm?)?");

    private final TextInput input;
    private final CsvInput csv;
    private final TimeParser times;
    private final int dateColumn;
    private final int timeColumn;
    private final int epcColumn;
    private final int antennaColumn;
    private final int rssiColumn;
    private final int readerColumn;
    private final int tidColumn;

    CsvEventSource(TextInput input, TimeParser.@Nullable Format timeFormat) {
        this.input = input;
        this.csv = CsvInput.open(
                input,
                row -> row.indexOf(TIME) >= 0 && row.indexOf(EPC) >= 0,
                "Give the JSON lines of rfid watch, or CSV with the columns time, epc, antenna and rssi");
        Row header = csv.header();
        this.timeColumn = header.indexOf(TIME);
        this.dateColumn = header.indexOf(List.of("date"));
        this.epcColumn = header.indexOf(EPC);
        this.antennaColumn = header.indexOf(ANTENNA);
        this.rssiColumn = header.indexOf(RSSI);
        this.readerColumn = header.indexOf(READER);
        this.tidColumn = header.indexOf(TID);
        this.times = new TimeParser(header.cell(timeColumn), timeFormat);
    }

    private static List<String> names(String words) {
        return List.of(words.split(" "));
    }

    @Override
    public @Nullable Entry next() {
        Row row = csv.next();
        if (row == null) {
            return null;
        }
        try {
            return new Entry(parse(row), row.line(), row.cell(readerColumn).length());
        } catch (IllegalArgumentException e) {
            throw input.errorAt(row.line(), String.valueOf(e.getMessage()));
        }
    }

    private TagEvent parse(Row row) {
        String tid = row.cell(tidColumn);
        TagRead read = new TagRead(
                TagType.GEN2,
                parseId("an EPC", row.cell(epcColumn)),
                null,
                parseAntenna(row.cell(antennaColumn)),
                parseRssi(row.cell(rssiColumn)),
                null,
                isMissing(tid)
                        ? null
                        : new TagRead.Details(null, parseId("a TID", tid).toString()));
        String reader = row.cell(readerColumn);
        return TagEvent.of(read, reader.isEmpty() ? DEFAULT_READER : reader, times.parse(timeText(row)));
    }

    /** Joins a time of day with the date, if the file has them in two columns. */
    private String timeText(Row row) {
        String time = row.cell(timeColumn);
        String date = row.cell(dateColumn);
        boolean isTimeOfDay = time.indexOf(':') == 1 || time.indexOf(':') == 2;
        return isTimeOfDay && dateColumn != timeColumn && !date.isEmpty() ? date + " " + time : time;
    }

    private static boolean isMissing(String cell) {
        return NO_VALUE.matcher(cell).matches();
    }

    private static TagId parseId(String what, String cell) {
        if (isMissing(cell)) {
            throw new IllegalArgumentException("The row lacks " + what);
        }
        try {
            // A leading apostrophe makes a spreadsheet keep the digits as text.
            return TagId.of(cell.startsWith("'") ? cell.substring(1) : cell);
        } catch (IllegalArgumentException e) {
            String hint = cell.contains("E+")
                    ? "A spreadsheet has turned it into a number. Export the column as text"
                    : "Write whole bytes in hex, at most " + TagId.MAX_BYTES;
            throw new IllegalArgumentException(TextUtils.quoted(cell) + " is not " + what + ". " + hint, e);
        }
    }

    private static @Nullable Integer parseAntenna(String cell) {
        Matcher number = ANTENNA_NUMBER.matcher(cell);
        if (number.matches()) {
            return Integer.valueOf(number.group(1));
        }
        if (isMissing(cell)) {
            return null;
        }
        throw new IllegalArgumentException(TextUtils.quoted(cell) + " is not the number of an antenna");
    }

    private static @Nullable Integer parseRssi(String cell) {
        Matcher number = DECIBELS.matcher(cell.replace(',', '.').replace('−', '-'));
        if (number.matches()) {
            return Math.round(Float.parseFloat(number.group(1)));
        }
        if (isMissing(cell)) {
            return null;
        }
        throw new IllegalArgumentException(TextUtils.quoted(cell) + " is not an RSSI in dBm, such as -57.5");
    }
}
