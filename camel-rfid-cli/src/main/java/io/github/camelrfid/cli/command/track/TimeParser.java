package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.cli.input.CsvInput;
import io.github.camelrfid.internal.text.TextUtils;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses the cells of a time column. A cell holds a Unix time, a date with a time, or a time of day. All cells of a
 * file must use the same unit for Unix times, and the same order of day and month. A time without an offset counts as
 * UTC.
 */
final class TimeParser {
    /** The values of {@code --time-format}: the unit of a number, or the order of day, month and year. */
    enum Format {
        s,
        ms,
        us,
        ns,
        dmy,
        mdy
    }

    private static final Pattern NUMBER = Pattern.compile("\\d{1,20}(?:[.,]\\d{1,20})?");
    private static final Pattern GROUPED_NUMBER = Pattern.compile("[1-9]\\d{0,2}([.,'’\\h])\\d{3}(?:\\1\\d{3}){0,5}");
    private static final Pattern DATE_AND_TIME = Pattern.compile("(?i)(?<date>.{6,30}?[T,_\\h]\\h?)??"
            + "(?<hour>\\d{1,2}):(?<minute>\\d\\d):(?<second>\\d\\d)(?:[.,:](?<fraction>\\d{1,9}))?"
            + "\\h?(?<half>[AP]M)?\\h?(?:Z|UTC|GMT)?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern NUMERIC_DATE = Pattern.compile("(\\d{1,4})([-/.])(\\d{1,2})\\2(\\d{1,4})");
    private static final DateTimeFormatter DATE_WITH_MONTH_NAME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern("[d MMMM uuuu][d MMM uuuu][d-MMM-uuuu][MMMM d, uuuu][MMM d, uuuu]")
            .toFormatter(Locale.ENGLISH);

    private @Nullable Format unit;
    private @Nullable Format dateOrder;
    private final boolean isFormatGiven;
    private Instant previousTimeOfDay = Instant.EPOCH;

    TimeParser(String columnName, @Nullable Format format) {
        boolean isDateOrder = format == Format.dmy || format == Format.mdy;
        this.dateOrder = isDateOrder ? format : null;
        this.unit = format == null || isDateOrder ? unitInName(CsvInput.normalizeName(columnName)) : format;
        this.isFormatGiven = format != null;
    }

    private static @Nullable Format unitInName(String name) {
        return switch (name.replaceFirst("^(timestamp|time|epoch|unix|elapsed)", "")) {
            case "s", "sec", "seconds" -> Format.s;
            case "ms", "millis", "milliseconds" -> Format.ms;
            case "us", "µs", "micros", "microseconds" -> Format.us;
            case "ns", "nanos", "nanoseconds" -> Format.ns;
            default -> null;
        };
    }

    /** @throws IllegalArgumentException if the text is not a time, or can be read in two ways */
    Instant parse(String text) {
        try {
            if (GROUPED_NUMBER.matcher(text).matches()) {
                return parseGroupedNumber(text);
            }
            if (NUMBER.matcher(text).matches()) {
                return parseNumber(text);
            }
            Matcher parts = DATE_AND_TIME.matcher(text);
            if (parts.matches()) {
                return parseDateAndTime(parts);
            }
        } catch (DateTimeException | ArithmeticException e) {
            throw notATime(text);
        }
        throw notATime(text);
    }

    private static IllegalArgumentException notATime(String text) {
        return new IllegalArgumentException(
                TextUtils.quoted(text)
                        + " is not a time. Write it with seconds, such as 2026-01-05T08:00:00.250Z, or as milliseconds since 1970");
    }

    /**
     * Parses a numeric time that may have thousands separators, such as 1,766,000,000.
     *
     * <p>A single point or comma, as in 12.345, could be a thousands separator or a decimal sign. It is normally taken
     * as a decimal sign. But fractions are unusual in milliseconds and smaller units. If the file seems to use such a
     * unit, the number is therefore refused, unless {@code --time-format} was given.
     */
    private Instant parseGroupedNumber(String text) {
        if (!NUMBER.matcher(text).matches()) {
            return parseNumber(text.replaceAll("\\D", ""));
        }
        if (unit != null && unit != Format.s && !isFormatGiven) {
            throw new IllegalArgumentException("The time " + TextUtils.quoted(text)
                    + " may have a fraction or a thousands separator. Save the file without thousands separators, or give"
                    + " --time-format " + unit + " if this is a fraction");
        }
        return parseNumber(text);
    }

    private Instant parseNumber(String text) {
        BigDecimal number = new BigDecimal(text.replace(',', '.'));
        if (unit == null) {
            unit = unitBySize(number);
        }
        int shift = switch (unit) {
            case s -> 3;
            case us -> -3;
            case ns -> -6;
            default -> 0;
        };
        return Instant.ofEpochMilli(number.movePointRight(shift).toBigInteger().longValueExact());
    }

    /**
     * Guesses the unit of a numeric timestamp from the number of digits before the decimal point.
     *
     * <p>10 or more digits are a Unix time: 10 digits mean seconds, 13 milliseconds, and so on. A number below 10,000
     * that has a fraction, such as 12.5, means seconds since the start of the recording. Any other number is refused as
     * ambiguous. For example, 45000 could also be a date, which spreadsheets store as a count of days.
     */
    private static Format unitBySize(BigDecimal number) {
        int digits = number.precision() - number.scale();
        if (digits >= 10) {
            return digits >= 18 ? Format.ns : digits >= 15 ? Format.us : digits >= 12 ? Format.ms : Format.s;
        }
        if (number.scale() > 0 && digits < 5) {
            return Format.s;
        }
        throw new IllegalArgumentException("The unit of the time " + number.toPlainString()
                + " is unknown. Give --time-format s, ms, us or ns, or name the column millis or seconds");
    }

    private Instant parseDateAndTime(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        String fraction = parts.group("fraction");
        LocalTime time = LocalTime.of(
                hour,
                Integer.parseInt(parts.group("minute")),
                Integer.parseInt(parts.group("second")),
                fraction == null
                        ? 0
                        : new BigDecimal("." + fraction).movePointRight(9).intValue());
        ZoneOffset offset = parts.group("offset") == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group("offset"));
        String date = parts.group("date");
        if (date != null) {
            return parseDate(date.replaceFirst("(?i)[T,_\\h]\\h?$", ""))
                    .atTime(time)
                    .toInstant(offset);
        }
        // The cell has a time but no date. Choose the day that puts this time closest to the previous row's time, so
        // that a recording may run past midnight.
        Instant instant = LocalDate.EPOCH.atTime(time).toInstant(offset);
        long days = Duration.between(instant, previousTimeOfDay).plusHours(12).toDays();
        previousTimeOfDay = instant.plus(Duration.ofDays(days));
        return previousTimeOfDay;
    }

    private LocalDate parseDate(String text) {
        Matcher date = NUMERIC_DATE.matcher(text);
        if (!date.matches()) {
            return LocalDate.parse(text, DATE_WITH_MONTH_NAME);
        }
        int first = Integer.parseInt(date.group(1));
        int second = Integer.parseInt(date.group(3));
        int third = Integer.parseInt(date.group(4));
        if (date.group(1).length() == 4) {
            return LocalDate.of(first, second, third);
        }
        if (dateOrder == null && (first > 12 || date.group(2).equals("."))) {
            dateOrder = Format.dmy;
        } else if (dateOrder == null && second > 12) {
            dateOrder = Format.mdy;
        } else if (dateOrder == null && first != second) {
            throw new IllegalArgumentException("The date " + TextUtils.quoted(text)
                    + " may begin with the day or the month. Give --time-format dmy or --time-format mdy");
        }
        int year = third < 100 ? 2000 + third : third;
        return dateOrder == Format.mdy ? LocalDate.of(year, first, second) : LocalDate.of(year, second, first);
    }
}
