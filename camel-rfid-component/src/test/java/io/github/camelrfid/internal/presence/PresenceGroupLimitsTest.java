package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.EndpointSpecFixture;
import io.github.camelrfid.internal.camel.consumer.ConsumerSpec;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests how many tags a presence group can track, and how long the group keeps the tags of a reader that is not
 * connected.
 */
class PresenceGroupLimitsTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private ConsumerSpec specOf(String uri) {
        return EndpointSpecFixture.consumerSpecOf(fixture.context(), "rfid:" + uri);
    }

    @Test
    void aMillionTagsFitInAHeapOf512MegabytesAndGroupsShareTheHeap() {
        // 494 MB is the maximum heap that a JVM reports with -Xmx512m and the serial garbage collector.
        TagHeapBudget budget = new TagHeapBudget(494L << 20);
        PresenceSpec spec = requireNonNull(specOf("mm:sim?emit=presence").presence());
        PresenceGroupCapacity first = new PresenceGroupCapacity(budget, spec, false);
        PresenceGroupCapacity second = new PresenceGroupCapacity(budget, spec, false);
        long limit = first.heapLimit();
        assertThat(limit).isGreaterThanOrEqualTo(1_000_000);

        first.setTrackedTags(600_000);
        assertThat(first.heapLimit()).isEqualTo(limit);
        assertThat(second.heapLimit()).isEqualTo(limit - 600_000);

        first.setTrackedTags(0);
        assertThat(second.heapLimit()).isEqualTo(limit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sim?readerName=other                                 | PT9M  | false
            sim?readerName=other                                 | PT10M | true
            sim?readerName=dock                                  | P99D  | false
            listen:127.0.0.1:4000?heartbeat=5s                   | PT23H | false
            listen:127.0.0.1:4000?heartbeat=5s                   | PT24H | true
            listen:127.0.0.1:4000?readerName=dock&readerNames=127.0.0.2:dock | P99D  | false
            listen:127.0.0.1:4000?readerName=127.0.0.2            | PT10M | true
            listen:127.0.0.1:4000?readerNames=127.0.0.2:dock     | P99D  | false
            listen:127.0.0.1:4000?readerNames=127.0.0.2:other    | PT24H | true
            """)
    void anAbsentReaderCountsAsRemovedOnlyIfNoEndpointNamesIt(String endpoint, Duration absence, boolean isRemoved) {
        ConsumerSpec spec = specOf("mm:" + endpoint + "&emit=presence");

        assertThat(PresenceGroupEndpoints.isRemoved(List.of(spec.readers()), "dock", absence))
                .isEqualTo(isRemoved);
    }
}
