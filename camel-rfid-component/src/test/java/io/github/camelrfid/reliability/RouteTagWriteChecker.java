package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;

/**
 * Checks that a route writes to the right tag, and never sends the same write twice to the simulated reader. Each test
 * event has a number, which determines the tag, the offset and the value to write. The checker can therefore tell from
 * a written value which event it belongs to, and where it should be.
 */
final class RouteTagWriteChecker {
    private static final int TAGS = 3;
    private static final int OFFSETS = 8;
    private static final int VALUE_DIGITS = 8;
    private static final Pattern VALUE = Pattern.compile("AB(\\d{6})");
    private static final String EVENT_NUMBER = "eventNumber";

    private final List<Supplier<String>> memories = new ArrayList<>();
    private final List<String> initialMemories;
    private final Map<Integer, Integer> timesSent = new ConcurrentHashMap<>();
    private final Set<String> misdirected = ConcurrentHashMap.newKeySet();
    private final AtomicInteger highestSent = new AtomicInteger();

    /**
     * Adds the test's tags to the reader's field. The first tag is a decoy: it has the strongest signal, but the route
     * never writes to it. Any change to that tag reveals a misdirected write.
     */
    RouteTagWriteChecker(SimulatedReader reader) {
        for (int index = 0; index <= TAGS; index++) {
            String id = tagId(reader.protocol(), index);
            if (reader.protocol().equals("rrhf")) {
                Iso15693Tag tag = Iso15693Tag.icode(id);
                reader.add(tag);
                memories.add(() -> tag.memory(0, OFFSETS));
            } else {
                Gen2Tag tag = Gen2Tag.of(id).rssiDbm(-30 - 10 * index);
                reader.add(tag);
                memories.add(() -> tag.memory(Gen2Tag.Bank.USER, 0, 2 * OFFSETS));
            }
        }
        initialMemories = memories.stream().map(Supplier::get).toList();
        WriteCommandObserver.listen(reader, data -> {
            // Look for misdirected values before the reader executes this write. Otherwise this write could
            // overwrite a value that an earlier write put in the wrong place, and the test would miss that error.
            findMisdirectedValues();
            VALUE.matcher(data).results().forEach(value -> {
                int number = Integer.parseInt(value.group(1));
                timesSent.merge(number, 1, Integer::sum);
                highestSent.accumulateAndGet(number, Math::max);
            });
        });
    }

    /**
     * Adds a tag write step to a route whose events have decimal numbers as tag ids. The write's result becomes the
     * body.
     */
    static ProcessorDefinition<?> addWrite(
            RouteDefinition route, boolean batched, String readerUri, Processor beforeWrite) {
        String protocol = readerUri.split(":", -1)[1];
        route.onException(RfidException.class).logExhausted(false).end();
        return FaultScenario.forEachEvent(route, batched, true)
                .process(beforeWrite)
                .process(exchange -> {
                    int number = eventNumber(exchange);
                    exchange.setProperty(EVENT_NUMBER, number);
                    exchange.getMessage().removeHeaders("*");
                    exchange.getMessage().setBody(request(protocol, number));
                })
                .to(readerUri + "&operation=write");
    }

    /**
     * Returns the number that the test gave to the exchange's event. This also works after the write's result has
     * replaced the event in the body.
     */
    static int eventNumber(Exchange exchange) {
        return exchange.getProperty(EVENT_NUMBER) instanceof Integer number
                ? number
                : Integer.parseInt(
                        exchange.getMessage().getBody(TagEvent.class).tagId().toString());
    }

    /** Returns whether the result in the body reports a successful write. */
    static boolean isWritten(Exchange exchange) {
        return !exchange.getMessage().getBody(Map.class).containsKey("error");
    }

    private static Map<String, Object> request(String protocol, int number) {
        String tagId = tagId(protocol, tagIndex(number));
        String data = "AB%06d".formatted(number);
        return protocol.equals("rrhf")
                ? Map.of("tagId", tagId, "offset", offset(number), "data", data)
                : Map.of("tagId", tagId, "bank", "user", "offset", 2 * offset(number), "data", data);
    }

    private static String tagId(String protocol, int index) {
        return protocol.equals("rrhf") ? "E00401500000000" + (index + 1) : FaultScenario.epc(index + 1);
    }

    private static int tagIndex(int number) {
        return 1 + number % TAGS;
    }

    private static int offset(int number) {
        return number / TAGS % OFFSETS;
    }

    private void findMisdirectedValues() {
        for (int index = 0; index <= TAGS; index++) {
            String memory = memories.get(index).get();
            for (int offset = 0; offset < OFFSETS; offset++) {
                String value = memory.substring(offset * VALUE_DIGITS, (offset + 1) * VALUE_DIGITS);
                int number = VALUE.matcher(value).matches() ? Integer.parseInt(value.substring(2)) : -1;
                boolean intended = number >= 0 && tagIndex(number) == index && offset(number) == offset;
                if (!intended && !initialMemories.get(index).startsWith(value, offset * VALUE_DIGITS)) {
                    misdirected.add("%s at offset %d of tag %d".formatted(value, offset, index));
                }
            }
        }
    }

    /** Returns the highest event number whose write has reached the reader. */
    int highestSent() {
        return highestSent.get();
    }

    int sentCount() {
        return timesSent.size();
    }

    /** Asserts that no write was repeated or misdirected, and that the reader received each write that was reported as done. */
    void verify(String name, Set<Integer> reportedAsWritten) {
        findMisdirectedValues();
        assertThat(misdirected).as("misdirected writes of %s", name).isEmpty();
        assertThat(timesSent.entrySet().stream().filter(sent -> sent.getValue() > 1))
                .as("repeated writes of %s", name)
                .isEmpty();
        assertThat(reportedAsWritten)
                .as("successful writes of %s", name)
                .isNotEmpty()
                .isSubsetOf(timesSent.keySet());
    }
}
