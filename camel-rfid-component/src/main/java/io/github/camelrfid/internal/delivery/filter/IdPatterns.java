package io.github.camelrfid.internal.delivery.filter;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Implements the {@code ids} option: matches globs against a tag's hex id or its EPC URIs. {@code *} matches any text,
 * and {@code ?} matches one character.
 */
public final class IdPatterns {
    private static final Pattern URN_PREFIX = Pattern.compile("(?i)urn:([^:]*:){0,3}");
    private static final String DIGITAL_LINK_PREFIX = "https://id.gs1.org/";

    private final Set<TagId> exact = new HashSet<>();
    private final List<String> hexGlobs = new ArrayList<>();
    private final List<String> uriGlobs = new ArrayList<>();
    private final List<String> linkGlobs = new ArrayList<>();
    private final List<String> rawGlobs = new ArrayList<>();

    /** Throws {@link IllegalArgumentException} for a glob that can never match a tag. */
    public IdPatterns(List<String> globs) {
        globs.forEach(this::add);
    }

    private void add(String glob) {
        String digits =
                glob.replaceFirst("^0[xX]", "").replaceAll("[\\s:-]", "").toUpperCase(Locale.ROOT);
        boolean leadingWildcard = glob.startsWith("*") || glob.startsWith("?");
        String urn = normalizeUrn(glob);
        if (digits.matches("(?:[0-9A-F]{2}){1,62}")) {
            exact.add(TagId.of(digits));
        } else if (digits.matches("[0-9A-F*?]+") && digits.matches(".*[*?].*")) {
            hexGlobs.add(digits);
            // A glob such as *:0614141* or *6789 could be meant for the hex id or for the URI, so it is tried on both.
            if (leadingWildcard) {
                uriGlobs.add(glob);
            }
        } else if (urn.startsWith("urn:epc:raw:")) {
            rawGlobs.add(urn.toUpperCase(Locale.ROOT));
        } else if (leadingWildcard || urn.matches("urn:(epc:)?[*?].*|urn:epc:(id|tag)[:*].+")) {
            uriGlobs.add(urn);
        } else if (glob.startsWith(DIGITAL_LINK_PREFIX)) {
            linkGlobs.add(glob);
        } else {
            throw new IllegalArgumentException(
                    "In ids, " + TextUtils.quoted(glob) + " can match no tag. Give whole bytes in"
                            + " hex, a glob such as 3034*, or an EPC URI glob such as urn:epc:id:sgtin:0614141.*");
        }
    }

    /**
     * Converts the URN prefix, up to the EPC scheme, to lower case. Also converts a GS1 pattern URI ({@code idpat},
     * {@code pat}) to the equivalent glob.
     */
    private static String normalizeUrn(String glob) {
        Matcher start = URN_PREFIX.matcher(glob);
        if (!start.lookingAt()) {
            return glob;
        }
        String lower = start.group().toLowerCase(Locale.ROOT);
        return lower.replace(":idpat:", ":id:").replace(":pat:", ":tag:") + glob.substring(start.end());
    }

    /** Returns true if any glob can match an HF tag, which has a UID and no EPC. */
    public boolean canMatchUid() {
        return !exact.isEmpty() || !hexGlobs.isEmpty();
    }

    /** Returns hex digits of which one begins each matching id. The set is empty if an id with any beginning can match. */
    public Set<String> hexPrefixes() {
        if (!uriGlobs.isEmpty() || !linkGlobs.isEmpty() || !rawGlobs.isEmpty()) {
            return Set.of();
        }
        return Stream.concat(
                        exact.stream().map(TagId::toString), hexGlobs.stream().map(glob -> glob.split("[*?]", 2)[0]))
                .collect(Collectors.toUnmodifiableSet());
    }

    boolean matches(TagRead read) {
        if (exact.contains(read.tagId())
                || (!hexGlobs.isEmpty() && matchesAny(hexGlobs, read.tagId().toString()))) {
            return true;
        }
        if (read.tagType() != TagType.GEN2 || (uriGlobs.isEmpty() && linkGlobs.isEmpty() && rawGlobs.isEmpty())) {
            return false;
        }
        Epc epc = read.epc();
        if (epc != null) {
            return matches(epc);
        }
        String raw = Epc.rawUri(read.tagId().bytes(), requireNonNullElse(read.pc(), 0));
        return matchesAny(rawGlobs, raw.toUpperCase(Locale.ROOT));
    }

    private boolean matches(Epc epc) {
        return matchesAny(uriGlobs, epc.uri())
                || matchesAny(uriGlobs, epc.tagUri())
                || (!linkGlobs.isEmpty() && matchesAny(linkGlobs, epc.digitalLink()));
    }

    private static boolean matchesAny(List<String> globs, @Nullable String text) {
        if (text == null) {
            return false;
        }
        return globs.stream().anyMatch(glob -> matchesGlob(glob, text));
    }

    /** Backtracks only to the last {@code *}, so a match takes at most glob length times text length steps. */
    private static boolean matchesGlob(String glob, String text) {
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
