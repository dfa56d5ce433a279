package io.github.camelrfid.cli.command.commission;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the EPC of an unused tag from an EPC that someone has written. */
final class BlankEpc {
    /** The starts of common factory EPCs that happen to be valid SGTINs. */
    private static final List<String> FACTORY_PREFIXES = List.of("300833B2DDD9", "3005FB63AC1F3", "30000000000000");

    /** Matches an asset number or a name in ASCII, which a tag pads with zero bytes. */
    private static final Pattern TEXT = Pattern.compile("\\x00*[ -~]{4,}\\x00*");

    private BlankEpc() {}

    /** Returns true if the id is a known factory EPC, or is neither a GS1 EPC nor text. */
    static boolean isBlank(TagId tagId) {
        return FACTORY_PREFIXES.stream().anyMatch(tagId.toString()::startsWith)
                || (Epc.tryDecode(tagId.bytes()).isEmpty()
                        && !TEXT.matcher(new String(tagId.bytes(), ISO_8859_1)).matches());
    }
}
