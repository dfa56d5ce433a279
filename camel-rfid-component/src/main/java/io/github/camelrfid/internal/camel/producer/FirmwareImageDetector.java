package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.internal.text.TextUtils;
import java.util.regex.Pattern;

/**
 * Decides whether a message body is a firmware image or a JSON request. It is not enough to test whether the body
 * parses as JSON. A request with a syntax error would then be installed as firmware, which would disable the reader. In
 * case of doubt, the body therefore counts as a request.
 */
final class FirmwareImageDetector {
    private static final int SAMPLE_BYTES = 1 << 20;
    private static final int HEAD_CHARS = 64;
    private static final Pattern OBJECT_START = Pattern.compile("[\\[\\s]*+\\{\\s*+([\"'}]|\\w++\\s*+:|$)");
    private static final Pattern REQUEST_FIELD = Pattern.compile("[\"'](data|operation)[\"']");

    private FirmwareImageDetector() {}

    /**
     * Returns true if a message body is a firmware image, and false if it is a JSON request.
     *
     * <p>A text body is a request if it resembles JSON. Other text, such as Intel HEX, is an image. A binary body is an
     * image, unless it has the quoted field name "data" or "operation" near its start.
     */
    static boolean isImage(byte[] bytes) {
        String sample = new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES), TextUtils.detectCharset(bytes));
        // Remove zero bytes before testing for binary content. A crash can leave zero bytes at the end of a text file,
        // and they must not make a JSON request look like a firmware image.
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
