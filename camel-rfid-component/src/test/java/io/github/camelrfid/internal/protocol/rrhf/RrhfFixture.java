package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.Ultralight;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A simulated rrhf reader with a tag of each kind to test, and some other tags as decoys. The decoys are first in the
 * reader's field. A command that wrongly takes the first tag therefore changes a decoy, which a test can detect.
 */
final class RrhfFixture {
    static final String TAG_IT = "E007000012345678";
    static final String NTAG = "04A1B2C3D4E580";
    static final String FACTORY_KEY = "FFFFFFFFFFFF";

    final Iso15693Tag otherIcode = Iso15693Tag.icode("E0040150A1B2C3D4");
    final MifareClassic otherCard = MifareClassic.of1k("11223344");
    final Ultralight otherNtag = Ultralight.ntag213("04A1B2C3D4E581");

    final Iso15693Tag icode = Iso15693Tag.icode(ISO15693_UID);
    final Iso15693Tag tagIt = Iso15693Tag.tagIt(TAG_IT);
    final MifareClassic card = MifareClassic.of1k(CARD_UID);
    final Ultralight ntag = Ultralight.ntag213(NTAG);

    final RrhfReader reader = new RrhfReader().add(otherIcode, otherCard, otherNtag, icode, tagIt, card, ntag);

    private final String initialOtherTags = snapshotOtherTags();

    /** Returns {@code count} bytes of test data in hex. Adjacent bytes always differ. */
    static String bytes(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> "%02X".formatted(1 + n % 251))
                .collect(Collectors.joining());
    }

    static List<Integer> codes(List<Request> requests) {
        return requests.stream().map(Request::code).toList();
    }

    void assertOtherTagsUnchanged() {
        assertThat(snapshotOtherTags()).isEqualTo(initialOtherTags);
    }

    private String snapshotOtherTags() {
        return List.of(
                        otherIcode.memory(0, 80),
                        IntStream.range(0, 80).filter(otherIcode::isLocked).count(),
                        otherIcode.afi(),
                        otherIcode.isEasOn(),
                        otherIcode.isDestroyed(),
                        otherCard.memory(0, 64),
                        otherNtag.memory(0, 45))
                .toString();
    }
}
