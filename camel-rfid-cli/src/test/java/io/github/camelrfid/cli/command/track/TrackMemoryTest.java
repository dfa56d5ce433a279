package io.github.camelrfid.cli.command.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.Rfid;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class TrackMemoryTest {
    /**
     * The number of reads in the test's input file. With the default, keeping all reads in memory would take twice the
     * heap that the test gives to {@code rfid track}.
     */
    private static final int READS = Integer.getInteger("reads", 400_000);

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void aLongFileIsReplayedInASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
        Path file = folder.resolve("reads.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("millis,epc,antenna,rssi\n");
            for (int read = 0; read < READS; read++) {
                out.write(read * 10L + "," + (100_000 + read / 100) + ",1,-50\n");
            }
        }
        assertThat(summaryOf(file)).contains(READS / 100 + " arrived, 0 moved, " + READS / 100 + " departed");
    }

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void moreTagsAtOnceThanTheHeapHoldsAreDroppedWithAWarning(@TempDir Path folder)
            throws IOException, InterruptedException {
        Path file = folder.resolve("reads.csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("millis,epc,antenna,rssi\n");
            for (int tag = 0; tag < 100_000; tag++) {
                out.write("0," + (100_000 + tag) + ",1,-50\n");
            }
        }

        assertThat(summaryOf(file)).contains("reads were dropped", "-Xmx");
    }

    private static String summaryOf(Path file) throws IOException, InterruptedException {
        Path summary = file.resolveSibling("summary");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process child = new ProcessBuilder(
                        java, "-Xmx32m", "-cp", System.getProperty("java.class.path"), Rfid.class.getName(), "track")
                .redirectInput(file.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(summary.toFile())
                .start();
        try {
            child.waitFor();
        } finally {
            child.destroyForcibly();
        }

        return Files.readString(summary);
    }
}
