package io.github.camelrfid.cli;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.text.Json;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into requests: JSON Lines, an array, or objects laid out over several lines. It gives each as soon as its end has
 * come, and a broken one costs only itself.
 */
final class RequestFile {
    /**
     * One request.
     *
     * @param line where it begins
     */
    record Entry(long line, String text, @Nullable String fault) {
        private static final Pattern PLACE = Pattern.compile(" \\(line (\\d+), column (\\d+)\\)$");

        /** Throws {@link InvalidRequestException}. No message quotes the text, which may hold a password. */
        Map<String, Object> parse() {
            if (fault != null) {
                throw invalid(fault);
            }
            if (text.contains("\uFFFD")) {
                throw invalid("it is not valid Unicode text. Save the file as UTF-8");
            }
            try {
                return Json.readObject(text);
            } catch (IllegalArgumentException e) {
                throw invalid(PLACE.matcher(Failure.explain(e))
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
    private static final String CONTINUING = "{[,:";

    private final Input input;
    private final int maxChars;
    private boolean inArray;
    private boolean inOversizeLine;

    RequestFile(Input input, int maxChars) {
        this.input = input;
        this.maxChars = maxChars;
    }

    /** Null at the end. */
    @Nullable
    Entry next() {
        if (inOversizeLine) {
            inOversizeLine = false;
            input.skipLine();
        }
        while (input.skipToContent()) {
            int c = input.peek();
            if (c == ',' || (c == ']' && inArray)) {
                inArray &= input.take() == ',';
            } else if (c == '[' && !inArray) {
                input.take();
                skipBlanksOfLine();
                inArray = input.atLineEnd() || input.peek() == '{' || input.peek() == ']';
                if (!inArray) {
                    input.skipLine();
                    return new Entry(input.line(), "", "it is no JSON object");
                }
            } else {
                return entry();
            }
        }
        if (inArray) {
            inArray = false;
            return new Entry(input.line(), "", "the array has no end, so the file may be cut short");
        }
        return null;
    }

    private Entry entry() {
        long line = input.line();
        long indent = input.column();
        boolean object = input.peek() == '{';
        StringBuilder text = new StringBuilder();
        Nesting nesting = new Nesting();
        while (true) {
            if (text.length() > maxChars) {
                inOversizeLine = true;
                return new Entry(line, "", "it is longer than the limit of " + maxChars + " characters");
            }
            if (input.atLineEnd()) {
                boolean goesOn =
                        object && (input.line() > line || (!nesting.inString && CONTINUING.indexOf(nesting.last) >= 0));
                if (!goesOn || !continuesBelow(text, indent)) {
                    break;
                }
                nesting.inString = false;
            } else if (!object && inArray && nesting.isOutside() && (input.peek() == ',' || input.peek() == ']')) {
                break;
            } else {
                char c = (char) input.take();
                text.append(Input.isBlank(c) && !nesting.inString ? ' ' : c);
                nesting.add(c);
                if (object && nesting.isOutside()) {
                    return endsWell()
                            ? new Entry(line, text.toString(), null)
                            : new Entry(line, "", "there is text after its closing brace");
                }
            }
        }
        return new Entry(line, text.toString(), null);
    }

    /** An object that stands no further right than this one is the next request: this one has lost its end. */
    private boolean continuesBelow(StringBuilder text, long indent) {
        long line = input.line();
        boolean more = input.skipToContent();
        text.append("\n".repeat((int) Math.min(input.line() - line, maxChars)));
        return more && !(input.peek() == '{' && input.column() <= indent);
    }

    /** A brace too many would otherwise make a valid request of the first arguments alone. */
    private boolean endsWell() {
        skipBlanksOfLine();
        if (input.peek() == ',') {
            input.take();
            skipBlanksOfLine();
        }
        int c = input.peek();
        if (input.atLineEnd() || c == '{' || input.atComment() || (inArray && c != '"' && c != '}')) {
            return true;
        }
        input.skipLine();
        return false;
    }

    private void skipBlanksOfLine() {
        while (!input.atLineEnd() && Input.isBlank(input.peek())) {
            input.take();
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
            last = Input.isBlank(c) ? last : c;
        }

        boolean isOutside() {
            return depth <= 0 && !inString;
        }
    }
}
