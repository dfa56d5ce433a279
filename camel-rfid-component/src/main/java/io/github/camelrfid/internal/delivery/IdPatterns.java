package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.text.Texts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Globs over a tag's hex id or its EPC URIs. {@code *} stands for any text, and {@code ?} for one character. */
public final class IdPatterns {
    private static final String URI_START = "urn:epc:";

    private final Set<TagId> exact = new HashSet<>();
    private final List<String> hexGlobs = new ArrayList<>();
    private final List<String> uriGlobs = new ArrayList<>();

    /** Refuses a glob that could match nothing. */
    public IdPatterns(List<String> globs) {
        globs.forEach(this::add);
    }

    private void add(String glob) {
        String digits =
                glob.replaceFirst("^0[xX]", "").replaceAll("[\\s:-]", "").toUpperCase(Locale.ROOT);
        boolean open = glob.startsWith("*") || glob.startsWith("?");
        if (digits.matches("(?:[0-9A-F]{2}){1,62}")) {
            exact.add(TagId.of(digits));
        } else if (digits.matches("[0-9A-F*?]+") && digits.matches(".*[*?].*")) {
            hexGlobs.add(digits);
            // Such as *:0614141* or *6789, which may be meant for either.
            if (open) {
                uriGlobs.add(glob);
            }
        } else if (open || glob.startsWith(URI_START) || glob.startsWith("urn:*")) {
            uriGlobs.add(glob);
        } else {
            throw new IllegalArgumentException(
                    "In ids, " + Texts.quoted(glob) + " can match no tag. Give whole bytes in"
                            + " hex, a glob such as 3034*, or one over the EPC URI such as urn:epc:id:sgtin:0614141.*");
        }
    }

    boolean matches(TagRead read) {
        if (exact.contains(read.tagId())
                || (!hexGlobs.isEmpty() && any(hexGlobs, read.tagId().toString()))) {
            return true;
        }
        return !uriGlobs.isEmpty()
                && read.epc()
                        .filter(epc -> Stream.concat(epc.uri().stream(), epc.tagUri().stream())
                                .anyMatch(uri -> any(uriGlobs, uri)))
                        .isPresent();
    }

    private static boolean any(List<String> globs, String text) {
        return globs.stream().anyMatch(glob -> fits(glob, text));
    }

    /** Goes back only to the last star, so no glob takes more than length times length steps. */
    private static boolean fits(String glob, String text) {
        int inGlob = 0;
        int inText = 0;
        int star = -1;
        int starEnd = 0;
        while (inText < text.length()) {
            char wanted = inGlob < glob.length() ? glob.charAt(inGlob) : 0;
            if (wanted == '*') {
                star = inGlob++;
                starEnd = inText;
            } else if (wanted == '?' || wanted == text.charAt(inText)) {
                inGlob++;
                inText++;
            } else if (star >= 0) {
                inGlob = star + 1;
                inText = ++starEnd;
            } else {
                return false;
            }
        }
        return glob.chars().skip(inGlob).allMatch(c -> c == '*');
    }
}
