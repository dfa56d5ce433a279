package io.github.camelrfid.internal.delivery.filter;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.delivery.filter.IdPattern.Glob;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Implements the {@code ids} option: matches a read against ids, globs and GS1 patterns. */
public final class IdPatterns {
    private static final Set<Integer> UID_DIGITS = Set.of(8, 14, 16, 20);

    private final Set<TagId> exact = new HashSet<>();
    private final List<Glob> hexGlobs = new ArrayList<>();
    private final List<Glob> uriGlobs = new ArrayList<>();
    private final List<Glob> linkGlobs = new ArrayList<>();
    private final List<Glob> rawGlobs = new ArrayList<>();
    private final List<IdPattern.Ranges> ranges = new ArrayList<>();

    /** Throws {@link IllegalArgumentException} for an item that can never match a tag. */
    public IdPatterns(List<String> items) {
        items.stream().flatMap(item -> IdPatternParser.parse(item).stream()).forEach(this::add);
    }

    private void add(IdPattern pattern) {
        if (pattern instanceof IdPattern.Exact whole) {
            exact.add(whole.id());
        } else if (pattern instanceof IdPattern.Ranges withRanges) {
            ranges.add(withRanges);
        } else if (pattern instanceof Glob glob) {
            List<Glob> sameForm = switch (glob.form()) {
                case HEX -> hexGlobs;
                case EPC_URI -> uriGlobs;
                case DIGITAL_LINK -> linkGlobs;
                case RAW_URI -> rawGlobs;
            };
            sameForm.add(glob);
        }
    }

    /** Returns true if any pattern can match an HF tag, which has a UID of 4, 7, 8 or 10 bytes and no EPC. */
    public boolean canMatchUid() {
        return canMatchHex(UID_DIGITS::contains);
    }

    /** Returns true if any pattern can match a Gen2 tag, whose id consists of whole 16-bit words. */
    public boolean canMatchEpc() {
        return needsIdentity() || canMatchHex(digits -> digits % 4 == 0);
    }

    private boolean canMatchHex(IntPredicate possibleLength) {
        return hexTexts().anyMatch(text -> text.contains("*") || possibleLength.test(text.length()));
    }

    private Stream<String> hexTexts() {
        return Stream.concat(
                exact.stream().map(TagId::toString), hexGlobs.stream().map(Glob::text));
    }

    private boolean needsIdentity() {
        return !(uriGlobs.isEmpty() && linkGlobs.isEmpty() && rawGlobs.isEmpty() && ranges.isEmpty());
    }

    /**
     * Returns hex prefixes such that every matching id starts with one of them. The set is empty if the patterns do not
     * restrict how an id starts.
     */
    public Set<String> hexPrefixes() {
        return needsIdentity()
                ? Set.of()
                : hexTexts().map(text -> text.split("[*?]", 2)[0]).collect(Collectors.toUnmodifiableSet());
    }

    boolean matches(TagRead read) {
        if (exact.contains(read.tagId())
                || (!hexGlobs.isEmpty() && matchesAny(hexGlobs, read.tagId().toString()))) {
            return true;
        }
        if (read.tagType() != TagType.GEN2 || !needsIdentity()) {
            return false;
        }
        Epc epc = read.epc();
        if (epc == null) {
            String raw = Epc.rawUri(read.tagId().bytes(), requireNonNullElse(read.pc(), 0));
            return matchesAny(rawGlobs, raw.toUpperCase(Locale.ROOT));
        }
        return matchesUri(epc.uri()) || matchesUri(epc.tagUri()) || (!linkGlobs.isEmpty() && matchesLink(epc));
    }

    private boolean matchesUri(@Nullable String uri) {
        return uri != null && (matchesAny(uriGlobs, uri) || ranges.stream().anyMatch(pattern -> pattern.matches(uri)));
    }

    /**
     * Returns whether a pattern matches the EPC's GS1 Digital Link URI. Some of these URIs end in a query string that
     * holds a date. Such a URI is tested both with and without the query string.
     */
    private boolean matchesLink(Epc epc) {
        String link = epc.digitalLink();
        return link != null
                && (matchesAny(linkGlobs, link) || (link.contains("?") && matchesAny(linkGlobs, epc.epcisUri())));
    }

    /**
     * Returns whether any glob matches the text, either as it is or with its percent escapes decoded. The decoded form
     * is needed because the globs come from a URI option, in which Camel has already decoded the escapes.
     */
    private static boolean matchesAny(List<Glob> globs, String text) {
        String decoded =
                text.indexOf('%') < 0 ? null : URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        return globs.stream().anyMatch(glob -> glob.matches(text) || (decoded != null && glob.matches(decoded)));
    }
}
