package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class MillionTagsTest {
    private static final int TAGS = PresenceRules.DEFAULT.maxTags();

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void aMillionTagsThatTwoReadersSeeFitIn512Megabytes(@TempDir Path folder) throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            child.waitFor();
        } finally {
            child.destroyForcibly();
        }
        System.out.print(Files.readString(output));

        assertThat(Files.readAllLines(output))
                .contains("present 1000000, refused 2000", "arrived 1000000, departed 1000000, left 0");
    }

    /** Fills a tracker past its limit, and then lets all tags depart at once. */
    static final class Child {
        private Child() {}

        public static void main(String[] args) {
            Map<EventType, Integer> counts = new EnumMap<>(EventType.class);
            PresenceTracker tracker =
                    new PresenceTracker(PresenceRules.ADAPTIVE, event -> counts.merge(event.type(), 1, Integer::sum));
            List<String> readers = List.of("dock", "shelf");
            readers.forEach(tracker::declareZone);
            for (int tag = 0; tag < TAGS + 1000; tag++) {
                for (String reader : readers) {
                    tracker.read(TrackerFixture.event(tag, reader, -50, 0), reader);
                }
            }
            tracker.decideArrivals(TrackerFixture.START.plusSeconds(1));
            System.out.println("present " + tracker.present().count() + ", refused " + tracker.droppedReads());
            System.gc();
            Runtime heap = Runtime.getRuntime();
            System.out.println("heap in use: " + ((heap.totalMemory() - heap.freeMemory()) >> 20) + " MB");
            for (int second = 0; second < 10; second++) {
                for (String reader : readers) {
                    tracker.tick(reader, TrackerFixture.START.plusSeconds(second));
                }
            }
            System.out.println("arrived " + counts.get(EventType.ARRIVED) + ", departed "
                    + counts.get(EventType.DEPARTED) + ", left " + tracker.size());
        }
    }
}
