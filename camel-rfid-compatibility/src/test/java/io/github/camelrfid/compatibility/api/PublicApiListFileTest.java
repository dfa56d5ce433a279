package io.github.camelrfid.compatibility.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicApiListFileTest {
    @Test
    void aRemovedEntryIsStillReportedAfterNewEntriesAreAdded(@TempDir Path folder) throws IOException {
        PublicApiListFile listing = new PublicApiListFile(folder.resolve("api.txt"));
        listing.add(Set.of("option kept", "option old"));
        Set<String> renamed = Set.of("option kept", "option new");

        assertThat(listing.unlisted(renamed)).containsExactly("option new");

        listing.add(renamed);

        assertThat(listing.unlisted(renamed)).isEmpty();
        assertThat(listing.missing(renamed)).containsExactly("option old");
    }
}
