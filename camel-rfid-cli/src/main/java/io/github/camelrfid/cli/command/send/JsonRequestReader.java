package io.github.camelrfid.cli.command.send;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.text.Json;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into requests: JSON Lines, an array, or objects laid out over several lines. It gives each as soon as its end has
 * come, and a broken one costs only itself.
 */
final class JsonRequestReader {
    /**
     * One request.
     *
     * @param line where it begins
     */
    record Request(long line, String text, @Nullable String error) {
        private static final Pattern ERROR_POSITION = Pattern.compile(" \\(line (\\d+), column (\\d+)\\)$");

        /** Throws {@link InvalidRequestException}. No message quotes the text, which may hold a password. */
        Map<String, Object> parse() {
            if (error != null) {
                throw invalid(error);
            }
            if (text.contains("\uFFFD")) {
                throw invalid("it is not valid Unicode text. Save the file as UTF-8");
            }
            try {
                return Json.readObject(text);
            } catch (IllegalArgumentException e) {
                throw invalid(ERROR_POSITION
                        .matcher(CliException.explain(e))
                        .replaceFirst(at -> at.group(1).equals("1")
                                ? " (at character " + at.group(2) + ")"
                                : " (in line " + (line + Long.parseLong(at.group(1)) - 1) + ")"));
            }
        }

        private InvalidRequestException invalid(String reason) {
            return new InvalidRequestException("Cannot take the request of line " + line + ": " + reason);
        }
    }

    /** After one of these, a request's first line is not its last. */
    private static final String CONTINUATION_CHARS = "{[,:";

    private final TextInput input;
    private final int maxChars;
    private boolean inArray;
    private boolean inOversizeLine;

    JsonRequestReader(TextInput input, int maxChars) {
        this.input = input;
        this.maxChars = maxChars;
    }

    /** Null at the end. */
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
                    return new Request(input.line(), "", "it is no JSON object");
                }
            } else {
                return readRequest();
            }
        }
        if (inArray) {
            inArray = false;
            return new Request(input.line(), "", "the array has no end, so the file may be cut short");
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
                return new Request(line, "", "it is longer than the limit of " + maxChars + " characters");
            }
            if (input.isAtLineEnd()) {
                boolean goesOn = object
                        && (input.line() > line
                                || (!nesting.inString && CONTINUATION_CHARS.indexOf(nesting.last) >= 0));
                if (!goesOn || !continuesOnNextLine(text, indent)) {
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
                    return skipValidTrailer()
                            ? new Request(line, text.toString(), null)
                            : new Request(line, "", "there is text after its closing brace");
                }
            }
        }
        return new Request(line, text.toString(), null);
    }

    /** An object that stands no further right than this one is the next request: this one has lost its end. */
    private boolean continuesOnNextLine(StringBuilder text, long indent) {
        long line = input.line();
        boolean more = input.skipToContent();
        text.append("\n".repeat((int) Math.min(input.line() - line, maxChars)));
        return more && !(input.peek() == '{' && input.column() <= indent);
    }

    /** A brace too many would otherwise make a valid request of the first arguments alone. */
    private boolean skipValidTrailer() {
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

    /** How deep within JSON a text ends. */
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
