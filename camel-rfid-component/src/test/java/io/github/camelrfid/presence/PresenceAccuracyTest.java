package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.presence.WarehouseScenario.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class PresenceAccuracyTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void withMissedReadsCrossTalkAndOutagesTheEventsEqualTheTruth(long seed) {
        assertEventsEqualTheTruth(new WarehouseScenario(PresenceRules.DEFAULT, seed, 0.3, 1));
        assertEventsEqualTheTruth(new WarehouseScenario(PresenceRules.ADAPTIVE, seed, 0.3, 1));
    }

    private static void assertEventsEqualTheTruth(WarehouseScenario scenario) {
        for (int tag = 0; tag < WarehouseScenario.TAGS; tag++) {
            assertThat(scenario.reported(tag)).as("tag %d", tag).zipSatisfy(scenario.truth(tag), (reported, truth) -> {
                assertThat(reported.what()).isEqualTo(truth.what());
                assertThat(reported.millis()).isGreaterThanOrEqualTo(truth.millis());
            });
        }
    }

    @Test
    void theManualGivesTheMeasuredErrorsAndDelays() throws IOException {
        List<String> rows = new ArrayList<>();
        IntStream.of(0, 10, 30, 50, 60, 70, 80).forEach(missPercent -> rows.add(row(missPercent, 1)));
        IntStream.of(2, 3).forEach(noiseDb -> rows.add(row(30, noiseDb)));
        rows.forEach(System.out::println);

        assertThat(Files.readAllLines(Path.of("../docs/contributing/test-results.md")))
                .containsSequence(rows);
    }

    @Test
    void theManualGivesTheErrorsOverTenSeeds() throws IOException {
        long adaptive = wrongTagsOverTenSeeds(PresenceRules.ADAPTIVE);
        long fixed = wrongTagsOverTenSeeds(PresenceRules.DEFAULT);

        assertThat(adaptive).isLessThanOrEqualTo(fixed);
        assertThat(Files.readString(Path.of("../docs/contributing/test-results.md")))
                .contains(" " + adaptive + " (" + fixed + ") of 3,000 tags");
    }

    private static long wrongTagsOverTenSeeds(PresenceRules rules) {
        return LongStream.rangeClosed(1, 10)
                .mapToObj(seed -> new WarehouseScenario(rules, seed, 0.3, 1))
                .flatMap(scenario -> IntStream.range(0, WarehouseScenario.TAGS)
                        .filter(tag -> !summaries(scenario.reported(tag)).equals(summaries(scenario.truth(tag))))
                        .boxed())
                .count();
    }

    private static List<String> summaries(List<Step> steps) {
        return steps.stream().map(Step::what).toList();
    }

    private record Score(int falseEvents, int missedEvents, String medianDelays) {}

    /**
     * Returns a row of the manual's accuracy table, and checks that the adaptive rules score no worse than the fixed
     * rules.
     */
    private static String row(int missPercent, int noiseDb) {
        Score adaptive = score(new WarehouseScenario(PresenceRules.ADAPTIVE, 1, missPercent / 100.0, noiseDb));
        Score fixed = score(new WarehouseScenario(PresenceRules.DEFAULT, 1, missPercent / 100.0, noiseDb));
        String row = "| %d%% | %d dB | %d (%d) | %d (%d) | %s |"
                .formatted(
                        missPercent,
                        noiseDb,
                        adaptive.falseEvents(),
                        fixed.falseEvents(),
                        adaptive.missedEvents(),
                        fixed.missedEvents(),
                        adaptive.medianDelays());
        assertThat(adaptive.falseEvents()).as(row).isLessThanOrEqualTo(fixed.falseEvents());
        assertThat(adaptive.missedEvents()).as(row).isLessThanOrEqualTo(fixed.missedEvents());
        return row;
    }

    /**
     * Compares the tracker's events with what really happened in the scenario. A real arrival, move or departure counts
     * as found if the tracker reported it in time: not before it happened, and before the tag's next real move or
     * departure.
     */
    private static Score score(WarehouseScenario scenario) {
        List<List<Long>> delays =
                Stream.<List<Long>>generate(ArrayList::new).limit(4).toList();
        int reported = 0;
        for (int tag = 0; tag < WarehouseScenario.TAGS; tag++) {
            List<Step> truth = scenario.truth(tag);
            reported += scenario.reported(tag).size();
            for (int i = 0; i < truth.size(); i++) {
                Step step = truth.get(i);
                long next = i + 1 < truth.size() ? truth.get(i + 1).millis() : Long.MAX_VALUE;
                scenario.reported(tag).stream()
                        .filter(event -> event.what().equals(step.what()))
                        .filter(event -> event.millis() >= step.millis() && event.millis() < next)
                        .map(event -> event.millis() - step.millis())
                        .findFirst()
                        .ifPresent(delays.get(i)::add);
            }
        }
        int found = delays.stream().mapToInt(List::size).sum();
        String medians = delays.stream().map(PresenceAccuracyTest::median).collect(Collectors.joining(" | "));
        return new Score(reported - found, 4 * WarehouseScenario.TAGS - found, medians);
    }

    private static String median(List<Long> millis) {
        return String.format(
                Locale.ROOT, "%.1f s", millis.stream().sorted().toList().get(millis.size() / 2) / 1000.0);
    }
}
