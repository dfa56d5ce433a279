package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagId;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A parsed pattern from the comma-separated option {@code ids}, which selects reads by their tag id. */
sealed interface IdPattern {
    /** A whole id. */
    record Exact(TagId id) implements IdPattern {}

    /** A glob for one text form of the id. {@code *} matches any text, and {@code ?} matches one character. */
    record Glob(Form form, String text) implements IdPattern {
        /**
         * Returns whether the glob matches the whole text. After a mismatch, only the most recent {@code *} is retried,
         * so the time is at most proportional to the glob's length multiplied by the text's length.
         */
        boolean matches(String candidate) {
            int inGlob = 0;
            int inText = 0;
            int star = -1;
            int starEnd = 0;
            while (inText < candidate.length()) {
                char wanted = inGlob < text.length() ? text.charAt(inGlob) : 0;
                if (wanted == '*') {
                    star = inGlob++;
                    starEnd = inText;
                } else if (wanted == '?' || wanted == candidate.charAt(inText)) {
                    inGlob++;
                    inText++;
                } else if (star >= 0) {
                    inGlob = star + 1;
                    inText = ++starEnd;
                } else {
                    return false;
                }
            }
            return text.chars().skip(inGlob).allMatch(c -> c == '*');
        }
    }

    /**
     * A GS1 pattern URI in which some fields are ranges of numbers, such as {@code [6000-7000]}.
     *
     * @param uri a regular expression for a tag's EPC URI or tag URI. It captures each field that must lie in a range
     */
    record Ranges(Pattern uri, List<Range> ranges) implements IdPattern {
        record Range(BigInteger lowest, BigInteger highest) {}

        boolean matches(String candidate) {
            Matcher fields = uri.matcher(candidate);
            return fields.matches()
                    && IntStream.range(0, ranges.size()).allMatch(i -> {
                        BigInteger value = new BigInteger(fields.group(i + 1));
                        return value.compareTo(ranges.get(i).lowest()) >= 0
                                && value.compareTo(ranges.get(i).highest()) <= 0;
                    });
        }
    }

    enum Form {
        HEX,
        /** The pure identity URI ({@code urn:epc:id:...}) or the tag URI ({@code urn:epc:tag:...}). */
        EPC_URI,
        DIGITAL_LINK,
        /** The upper-case {@code urn:epc:raw:} URI of an id that is not an EPC. */
        RAW_URI
    }
}
