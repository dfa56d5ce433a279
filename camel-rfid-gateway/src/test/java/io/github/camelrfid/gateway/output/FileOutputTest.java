package io.github.camelrfid.gateway.output;

import static io.github.camelrfid.gateway.testing.SiteFixture.arrivals;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.testing.SiteFixture;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class FileOutputTest {
    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    @Test
    void eachDayHasItsOwnFileAndATornLastLineIsRemoved() throws Exception {
        Path first = Files.createDirectories(site.path("events")).resolve("out-2026-03-01.jsonl");
        Path second = first.resolveSibling("out-2026-03-02.jsonl");
        TagEvent earlier = SiteFixture.read(7);
        Files.writeString(first, earlier + "\n{\"eventId\":\"12" + "\0".repeat(10_000));
        Files.writeString(second, "{\"eventId\":\"34");
        TagEvent today = SiteFixture.read(1).arrived(SiteFixture.ODD_NAME);
        RfidEvent tomorrow = LinkEvent.up("dock-1", SiteFixture.TIME.plusSeconds(1));
        site.startOutput("file:events");

        site.deliver(List.of(today, tomorrow));

        assertThat(Files.readString(first)).isEqualTo(earlier + "\n" + today + "\n");
        assertThat(Files.readString(second)).isEqualTo(tomorrow + "\n");
    }

    @Test
    void eventsWaitWhileTheDirectoryCannotBeCreated() throws Exception {
        Path obstacle = Files.createFile(site.path("events"));
        site.startOutput("{uri: 'file:events', format: cloudevents}");
        site.send(arrivals(2));
        assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains(obstacle.toString());

        Files.delete(obstacle);

        site.awaitStatus(status -> status.up() && status.backlog() == 0);
        assertThat(Files.readAllLines(site.path("events/out-2026-03-01.jsonl")))
                .hasSize(2)
                .allMatch(line -> line.startsWith("{\"specversion\""));
    }
}
