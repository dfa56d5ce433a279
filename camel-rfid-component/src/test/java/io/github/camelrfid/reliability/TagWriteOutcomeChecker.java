package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.apache.camel.ProducerTemplate;

/**
 * Writes a different value to a tag on each call, and compares each outcome with the requests that the reader received.
 */
final class TagWriteOutcomeChecker {
    private static final Pattern VALUE = Pattern.compile("AB\\d{6}");

    private final ProducerTemplate template;
    private final String uri;
    private final String protocol;
    private final IntFunction<Map<String, Object>> locations;
    private final IntFunction<String> memory;
    private final Map<String, Integer> sent = new ConcurrentHashMap<>();
    private final Map<String, String> outcomes = new HashMap<>();

    /**
     * Creates a checker that writes to 50 four-byte locations in a tag's memory. Given a location's number,
     * {@code locations} returns the arguments that select it in a write, and {@code memory} returns its current
     * content.
     */
    private TagWriteOutcomeChecker(
            CamelRfidExtension fixture,
            SimulatedReader reader,
            String link,
            IntFunction<Map<String, Object>> locations,
            IntFunction<String> memory) {
        this.template = fixture.context().createProducerTemplate();
        this.protocol = reader.protocol();
        this.uri = link + "&operation=write";
        this.locations = locations;
        this.memory = memory;
        WriteCommandObserver.listen(reader, data -> {
            VALUE.matcher(data).results().forEach(value -> sent.merge(value.group(), 1, Integer::sum));
        });
    }

    static TagWriteOutcomeChecker of(CamelRfidExtension fixture, SimulatedReader reader, String link, Gen2Tag tag) {
        return new TagWriteOutcomeChecker(
                fixture,
                reader,
                link,
                location -> Map.of("tagId", tag.id(), "bank", "user", "offset", 2 * location),
                location -> tag.memory(Gen2Tag.Bank.USER, 2 * location, 2));
    }

    static TagWriteOutcomeChecker of(CamelRfidExtension fixture, SimulatedReader reader, String link, Iso15693Tag tag) {
        return new TagWriteOutcomeChecker(
                fixture,
                reader,
                link,
                location -> Map.of("tagId", tag.id(), "offset", location),
                location -> tag.memory(location, 1));
    }

    void write() {
        int location = outcomes.size() % 50;
        String value = "AB%06d".formatted(outcomes.size());
        Map<String, Object> request = new HashMap<>(locations.apply(location));
        request.put("data", value);
        Exception failure = template.send(uri, exchange -> exchange.getMessage().setBody(request))
                .getException();
        if (failure == null) {
            assertThat(memory.apply(location)).as("a write that succeeded").isEqualTo(value);
        } else {
            assertThat(failure).isInstanceOf(RfidException.class).isNotInstanceOf(InvalidRequestException.class);
        }
        outcomes.put(value, failure instanceof RfidException known ? known.error() : "done");
    }

    void verify(Map<String, Long> totals) {
        assertThat(sent)
                .as("how often each change was sent")
                .allSatisfy((value, times) -> assertThat(times).isOne());
        outcomes.forEach((value, outcome) -> {
            if (outcome.equals("done") || outcome.equals("readerUnavailable")) {
                assertThat(sent.containsKey(value))
                        .as("%s, %s, was sent", value, outcome)
                        .isEqualTo(outcome.equals("done"));
            }
            FaultScenario.addTotal(totals, "writes by " + protocol + ": " + outcome, 1);
        });
    }
}
