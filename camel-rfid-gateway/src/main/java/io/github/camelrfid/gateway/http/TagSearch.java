package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.gs1.Epc;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Matches tags against a search text, ignoring case. Each word of the text must occur in the tag's id, its TID or a
 * field of its GS1 identity.
 */
final class TagSearch implements Predicate<TagRead> {
    /**
     * One word of the search: {@code text} as typed, and {@code hex} without separators, such as the colons in 30:34.
     */
    private record Word(String text, String hex) {}

    private final List<Word> words;

    TagSearch(@Nullable String text) {
        words = Stream.of(requireNonNullElse(text, "").toUpperCase(Locale.ROOT).split("(?U)\\s+", -1))
                .filter(word -> !word.isEmpty())
                .distinct()
                .map(word -> new Word(word, word.replaceAll("^0X(?=.)|(?<=\\w)[:-](?=\\w)", "")))
                .toList();
    }

    @Override
    public boolean test(TagRead tag) {
        if (words.isEmpty()) {
            return true;
        }
        String ids = tag.tagId() + " " + requireNonNullElse(tag.tid(), "");
        String identity = null;
        for (Word word : words) {
            if (!ids.contains(word.hex())) {
                identity = identity == null ? identityOf(tag.epc()) : identity;
                if (!identity.contains(word.text())) {
                    return false;
                }
            }
        }
        return true;
    }

    private static String identityOf(@Nullable Epc epc) {
        return epc == null
                ? ""
                : epc.toMap().values().stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(" "))
                        .toUpperCase(Locale.ROOT);
    }
}
