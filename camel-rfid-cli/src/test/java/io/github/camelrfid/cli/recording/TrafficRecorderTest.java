package io.github.camelrfid.cli.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.log.TracedFrame;
import io.github.camelrfid.simulator.Replay;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrafficRecorderTest {
    @Test
    void aRecordingCoversOneLinkAndEndsAtItsSizeLimit(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("recording.txt");
        try (CamelRuntime camel = new CamelRuntime();
                TrafficRecorder recorder = new TrafficRecorder(file, "watch", camel.resolve("rfid:mm:sim"), 1000)) {
            for (int i = 0; i < 100; i++) {
                recorder.accept(new TracedFrame("first", false, "AA", false));
                recorder.accept(new TracedFrame("second", false, "BB", false));
            }
        }

        assertThat(file)
                .content()
                .contains("< AA")
                .doesNotContain("BB")
                .endsWith("ends here.\n")
                .hasSizeLessThan(1100);
        assertThat(Replay.of(file).unplayedLines()).isNotEmpty();
    }
}
