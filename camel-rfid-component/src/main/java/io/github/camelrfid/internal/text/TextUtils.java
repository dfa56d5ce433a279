package io.github.camelrfid.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;

/** Text helpers: detects the encoding of files, escapes untrusted text for printing, and formats times. */
public final class TextUtils {
    private static final int MAX_QUOTED_CHARS = 80;
    private static final DateTimeFormatter MILLISECONDS =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private TextUtils() {}

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte order mark. Text without a byte order mark must begin
     * with an ASCII character, as JSON, YAML and hex do.
     *
     * @throws IllegalArgumentException if the bytes are not valid in the detected encoding
     */
    public static String decode(byte[] bytes) {
        Charset charset = detectCharset(bytes);
        try {
            return withoutByteOrderMark(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException("it is not valid " + charset + " text; save it as UTF-8", e);
        }
    }

    /** Detects a file's encoding from the byte order mark or the zero bytes among its first four bytes. */
    public static Charset detectCharset(byte[] head) {
        int first = head.length < 2 ? -1 : (head[0] & 0xFF) << 8 | (head[1] & 0xFF);
        boolean littleEndian = first == 0xFFFE || (first > 0 && (first & 0xFF) == 0);
        if (head.length >= 4 && first == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (head.length >= 4 && littleEndian && head[2] == 0 && head[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (first == 0xFEFF || (first > 0 && first <= 0xFF)) {
            return StandardCharsets.UTF_16BE;
        }
        return littleEndian ? StandardCharsets.UTF_16LE : UTF_8;
    }

    public static String withoutByteOrderMark(String text) {
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /**
     * Replaces control and text direction characters with Unicode escapes, so that untrusted text cannot forge a log
     * line or send commands to a terminal.
     */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    safe.append("\\u").append(Hex.ofWord(c));
                default -> safe.append(c);
            }
        }
        return safe.toString();
    }

    /** Returns whether the text has a line break or another control character. */
    public static boolean hasControlCharacter(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c) || c == '\u2028' || c == '\u2029') {
                return true;
            }
        }
        return false;
    }

    /** Prepares untrusted text for a message: truncates it, escapes it, and puts it in single quotes. */
    public static String quoted(String text) {
        return "'" + printable(text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text)
                + "'";
    }

    /** Decodes a fixed-width text field of a reader's reply. Padding is removed and control characters are escaped. */
    public static String decodeAscii(byte[] bytes, int from, int to) {
        return printable(new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).trim());
    }

    /** Formats a time as events do: ISO 8601 in UTC, always with milliseconds. */
    public static String format(Instant time) {
        return MILLISECONDS.format(time);
    }

    /** Formats a duration in the syntax of Camel options, such as {@code 2s} or {@code 250ms}. */
    public static String format(Duration duration) {
        long millis = duration.toMillis();
        return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }
}
