package io.github.camelrfid.cli.command.send;

import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.text.Json;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into JSON requests. The text may be JSON Lines, a JSON array, or objects that span several lines. Each
 * request is returned as soon as it is complete, and a malformed request does not affect the following requests.
 */
final class JsonRequestReader {
    /**
     * The text of one request.
     *
     * @param line the line on which the request begins
     * @param error why the request is malformed, if that was found while splitting
     */
    record Request(long line, String text, @Nullable String error) {
        private static final Pattern ERROR_POSITION = Pattern.compile(" \\(line (\\d+), column (\\d+)\\)$");

        /**
         * Parses the request. Error messages never quote the text, because it may contain a password.
         *
         * @throws InvalidRequestException if the request is malformed
         */
        Map<String, Object> parse() {
            if (error != null) {
                throw invalid(error);
            }
            if (text.contains("\uFFFD")) {
                throw invalid("it is not valid Unicode text. Save the file as UTF-8");
            }
            try {
                Map<String, Object> fields = Json.readObject(text);
                if (text.length() - (fields.get("data") instanceof String data ? data.length() : 0)
                        > MAX_CHARS_WITHOUT_DATA) {
                    throw new IllegalArgumentException(
                            "it has more than " + MAX_CHARS_WITHOUT_DATA + " characters besides its data");
                }
                return fields;
            } catch (IllegalArgumentException e) {
                throw invalid(ERROR_POSITION
                        .matcher(ErrorMessages.explain(e))
                        .replaceFirst(at -> at.group(1).equals("1")
                                ? " (at character " + at.group(2) + ")"
                                : " (in line " + (line + Long.parseLong(at.group(1)) - 1) + ")"));
            }
        }

        private InvalidRequestException invalid(String reason) {
            return new InvalidRequestException("Invalid request on line " + line + ": " + reason);
        }
    }

    /** If a request's first line ends with one of these characters, the request continues on the next line. */
    private static final String CONTINUATION_CHARS = "{[,:";

    /**
     * The maximum number of characters in a request. The field {@code data} is not counted, because it may hold a large
     * firmware image. A result repeats fields of its request, such as {@code requestId}, so this limit also keeps
     * results small.
     */
    private static final int MAX_CHARS_WITHOUT_DATA = 1 << 20;

    private final TextInput input;
    private final int maxChars;
    private boolean inArray;
    private boolean inOversizeLine;

    JsonRequestReader(TextInput input, int maxChars) {
        this.input = input;
        this.maxChars = maxChars;
    }

    /** Returns the next request, or null at the end of the input. */
    @Nullable
    Request next() {
        if (inOversizeLine) {
            inOversizeLine = false;
            input.skipLine();
        }
        while (input.skipToContent()) {
            int c = input.peek();
            if (c == ',' || (c == ']' && inArray)) {
                inArray &= input.read() == ',';
            } else if (c == '[' && !inArray) {
                input.read();
                skipBlanksInLine();
                inArray = input.isAtLineEnd() || input.peek() == '{' || input.peek() == ']';
                if (!inArray) {
                    input.skipLine();
                    return new Request(input.line(), "", "it is not a JSON object");
                }
            } else {
                return readRequest();
            }
        }
        if (inArray) {
            inArray = false;
            return new Request(input.line(), "", "the array is not closed, so the file may be truncated");
        }
        return null;
    }

    private Request readRequest() {
        long line = input.line();
        long indent = input.column();
        boolean object = input.peek() == '{';
        StringBuilder text = new StringBuilder();
        Nesting nesting = new Nesting();
        while (true) {
            if (text.length() > maxChars) {
                inOversizeLine = true;
                return new Request(
                        line,
                        "",
                        "it is longer than the limit of " + maxChars + " characters"
                                + HeapLimit.JSON_MEBIBYTES.advice());
            }
            if (input.isAtLineEnd()) {
                boolean mayContinue = object
                        && (input.line() > line
                                || (!nesting.inString && CONTINUATION_CHARS.indexOf(nesting.last) >= 0));
                if (!mayContinue || !continuesOnNextLine(text, indent)) {
                    break;
                }
                nesting.inString = false;
            } else if (!object && inArray && nesting.isOutside() && (input.peek() == ',' || input.peek() == ']')) {
                break;
            } else {
                char c = (char) input.read();
                text.append(TextInput.isBlank(c) && !nesting.inString ? ' ' : c);
                nesting.add(c);
                if (object && nesting.isOutside()) {
                    return checkTextAfterRequest()
                            ? new Request(line, text.toString(), null)
                            : new Request(line, "", "there is text after its closing brace");
                }
            }
        }
        return new Request(line, text.toString(), null);
    }

    /**
     * Moves to the next non-empty line, and returns whether that line continues the current request. A line starts a
     * new request instead if it begins with an opening brace and is indented no further than the current request. The
     * current request then lacks its closing brace.
     */
    private boolean continuesOnNextLine(StringBuilder text, long indent) {
        long line = input.line();
        boolean more = input.skipToContent();
        text.append("\n".repeat((int) Math.min(input.line() - line, Math.max(0, maxChars + 1L - text.length()))));
        return more && !(input.peek() == '{' && input.column() <= indent);
    }

    /**
     * Returns whether the text after a request's closing brace is valid. If it is not, the rest of the line is skipped.
     * This check catches an extra closing brace in the middle of a request. Without it, the part before that brace
     * would be sent as a complete request.
     */
    private boolean checkTextAfterRequest() {
        skipBlanksInLine();
        if (input.peek() == ',') {
            input.read();
            skipBlanksInLine();
        }
        int c = input.peek();
        if (input.isAtLineEnd() || c == '{' || input.isAtComment() || (inArray && c != '"' && c != '}')) {
            return true;
        }
        input.skipLine();
        return false;
    }

    private void skipBlanksInLine() {
        while (!input.isAtLineEnd() && TextInput.isBlank(input.peek())) {
            input.read();
        }
    }

    /** Tracks the nesting depth of JSON text, and whether the current position is inside a string. */
    private static final class Nesting {
        boolean inString;
        char last;
        private boolean escaped;
        private int depth;

        void add(char c) {
            if (inString) {
                inString = escaped || c != '"';
                escaped = !escaped && c == '\\';
            } else if (c == '"') {
                inString = true;
            } else if (c == '{' || c == '[') {
                depth++;
            } else if (c == '}' || c == ']') {
                depth--;
            }
            last = TextInput.isBlank(c) ? last : c;
        }

        boolean isOutside() {
            return depth <= 0 && !inString;
        }
    }
}
