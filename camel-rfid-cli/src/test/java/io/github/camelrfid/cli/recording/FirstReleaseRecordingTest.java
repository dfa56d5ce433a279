package io.github.camelrfid.cli.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.simulator.Replay;
import io.github.camelrfid.simulator.TcpServer;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays recordings that version 0.1.0 wrote. Never regenerate them: they represent the files that users have. */
class FirstReleaseRecordingTest {
    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf", "rrhf-card"})
    void aRecordingOfCheckReplaysCompletely(String reader) throws URISyntaxException {
        Replay replay = replay(reader + "-check.txt");
        try (TcpServer server = replay.serveTcp()) {
            CliRun run = CliRun.run("check", server.uri());

            assertThat(run.status()).as(run.out()).isZero();
        }
        assertThat(replay.unansweredRequests()).isEmpty();
        assertThat(replay.unplayedLines()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf", "rrhf-card"})
    void aRecordingOfWatchReplaysCompletely(String reader) throws URISyntaxException {
        Replay replay = replay(reader + "-watch.txt");
        try (TcpServer server = replay.serveTcp()) {
            CliRun run = CliRun.run("watch", server.uri(), "--count", "4", "--seconds", "20");

            assertThat(run.fieldValues("tagId")).hasSize(4);
        }
        assertThat(replay.unplayedLines()).isEmpty();
    }

    private Replay replay(String name) throws URISyntaxException {
        return Replay.of(
                Path.of(getClass().getResource("/recordings-0.1.0/" + name).toURI()));
    }
}
