package io.github.camelrfid.examples.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CommandRequestTest {
    private static String fingerprintOf(String fields) {
        String request = "{'requestId':1,'operation':'kill','tagId':'3034'" + fields + "}";
        return CommandRequest.parse(request.replace('\'', '"').getBytes(UTF_8)).fingerprint();
    }

    @Test
    void requestsForTagsWithTheSameEpcDifferByTid() {
        assertThat(List.of(fingerprintOf(""), fingerprintOf(",'tid':'E201'"), fingerprintOf(",'tid':'E202'")))
                .doesNotHaveDuplicates();
    }

    @Test
    void aPasswordDoesNotAffectTheStoredFingerprint() {
        assertThat(fingerprintOf(",'killPassword':'11223344'")).isEqualTo(fingerprintOf(""));
    }
}
