package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.internal.text.TextUtils;
import java.util.regex.Pattern;

/**
 * Distinguishes a firmware image from a JSON request. Parsing cannot decide this: a damaged request does not parse, and
 * flashing it would disable the reader. A doubtful body therefore counts as a request.
 */
final class FirmwareImageDetector {
    private static final int SAMPLE_BYTES = 1 << 20;
    private static final int HEAD_CHARS = 64;
    private static final Pattern OBJECT_START = Pattern.compile("[\\[\\s]*+\\{\\s*+([\"'}]|\\w++\\s*+:|$)");
    private static final Pattern REQUEST_FIELD = Pattern.compile("[\"'](data|operation)[\"']");

    private FirmwareImageDetector() {}

    /**
     * Returns whether the body is a firmware image. Text that resembles JSON is a request, and so is binary content
     * with a request's field name near its start. Everything else is an image, including binary content that happens to
     * begin like JSON, and other text such as Intel HEX.
     */
    static boolean isImage(byte[] bytes) {
        String sample = new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES), TextUtils.detectCharset(bytes));
        // Zero bytes are removed before the text is tested for binary content. After a crash, the end of a text file
        // can consist of zero bytes.
        String text = TextUtils.withoutByteOrderMark(sample).replace("\0", "").stripLeading();
        if (isBinary(text)) {
            return !REQUEST_FIELD
                    .matcher(text)
                    .region(0, Math.min(text.length(), HEAD_CHARS))
                    .find();
        }
        return bytes.length > 0
                && !OBJECT_START.matcher(text).lookingAt()
                && !REQUEST_FIELD.matcher(text).find();
    }

    /**
     * Returns true if more than a quarter of the characters are control or replacement characters. For random bytes,
     * the share is more than half.
     */
    private static boolean isBinary(String text) {
        long unprintable = text.chars()
                .filter(c -> c == '\uFFFD' || (Character.isISOControl(c) && !Character.isWhitespace(c)))
                .count();
        return unprintable * 4 > text.length();
    }
}
