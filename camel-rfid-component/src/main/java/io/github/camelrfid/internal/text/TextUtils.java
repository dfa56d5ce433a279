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

/** Decodes files as people save them, and makes others' text safe to print. */
public final class TextUtils {
    private static final int MAX_QUOTED_CHARS = 80;
    private static final DateTimeFormatter MILLISECONDS =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private TextUtils() {}

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte order mark. Without one, the text must begin with an ASCII
     * character, as JSON, YAML and hex do.
     *
     * @throws IllegalArgumentException if it is none of these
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

    /** The encoding that the first four bytes of a file point to. */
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

    /** Writes control and direction characters as escapes, so that they cannot forge a log line or drive a terminal. */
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

    /** Others' text inside a message: in quotes, printable, and cut short. */
    public static String quoted(String text) {
        return "'" + printable(text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text)
                + "'";
    }

    /** A reader's fixed-width text field, without its padding. Bytes outside printable ASCII become escapes. */
    public static String decodeAscii(byte[] bytes, int from, int to) {
        return printable(new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).trim());
    }

    /** A time as events show it: in UTC, always with milliseconds. */
    public static String format(Instant time) {
        return MILLISECONDS.format(time);
    }

    /** A duration as Camel's options take it. */
    public static String format(Duration duration) {
        long millis = duration.toMillis();
        return millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }
}
