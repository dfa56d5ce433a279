package io.github.camelrfid.cli.command.commission;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import java.util.List;
import java.util.regex.Pattern;

/** Decides from a tag's EPC whether the tag is still unused, or whether someone has already written an id to it. */
final class BlankTagDetector {
    /**
     * The prefixes of EPCs that manufacturers commonly put on new tags. These EPCs must be listed, because they are
     * valid SGTINs and would otherwise look as if a user had written them.
     */
    private static final List<String> FACTORY_PREFIXES = List.of("300833B2DDD9", "3005FB63AC1F3", "30000000000000");

    /** Matches an asset number or a name in ASCII, which a tag pads with zero bytes. */
    private static final Pattern TEXT = Pattern.compile("\\x00*[ -~]{4,}\\x00*");

    private BlankTagDetector() {}

    /**
     * Returns true if the tag looks unused: its id is a known factory default, or is neither a GS1 EPC nor ASCII text.
     */
    static boolean isBlank(TagId tagId) {
        return FACTORY_PREFIXES.stream().anyMatch(tagId.toString()::startsWith)
                || (Epc.tryDecode(tagId.bytes()).isEmpty()
                        && !TEXT.matcher(new String(tagId.bytes(), ISO_8859_1)).matches());
    }
}
