package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.nio.file.Path;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PresenceHeapTest {
    private static final int TAGS_PER_PUSH = 2000;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Test
    void moreTagsThanASmallHeapHoldsAreTurnedAwayWithAWarning(@TempDir Path folder) throws Exception {
        pushUntilWarned(
                folder,
                "presence",
                60_000,
                List.of(
                        "whatever maxTags allows, and the presenceGroup 'stock' ignores new tags",
                        "whatever maxTags allows, and the presenceGroup 'door' ignores new tags",
                        "has too many events that are not yet stored or delivered"));
    }

    @Test
    void repeatAfterForgetsTagsEarlyInASmallHeap(@TempDir Path folder) throws Exception {
        pushUntilWarned(folder, "repeatAfter", 140_000, List.of("repeatAfter remembers at most"));
    }

    private void pushUntilWarned(Path folder, String feature, int tags, List<String> warnings) throws Exception {
        MmReader reader = new MmReader().readContinuously(true);

        try (ChildJvm gateway = new ChildJvm(folder, 64, Gateway.class, fixture.serveTcp(reader), folder, feature)) {
            gateway.awaitLine("started");
            gateway.awaitUntil(() -> reader.openLinks() == 1);
            for (int first = 0; first < tags; first += TAGS_PER_PUSH) {
                reader.push(CamelRfidExtension.tags(first, first + TAGS_PER_PUSH));
            }
            gateway.awaitUntil(() -> warnings.stream().allMatch(gateway.output()::contains));
            gateway.finish();

            assertThat(gateway.output()).doesNotContain("OutOfMemoryError");
        }
    }

    /**
     * The application under test, which has one reader. With the argument {@code repeatAfter}, it runs one route with
     * that option. Otherwise it runs three routes: one for presence events, one for passages, and one that stores
     * presence in a {@code presenceDirectory} and fails every exchange.
     */
    static final class Gateway {
        private Gateway() {}

        public static void main(String[] args) throws Exception {
            try (CamelContext context = new DefaultCamelContext()) {
                RouteBuilder.addRoutes(context, routes -> {
                    if (args[2].equals("repeatAfter")) {
                        routes.from(args[0] + "?source=push&repeatAfter=10m").process(exchange -> {});
                        return;
                    }
                    for (String options : List.of(
                            "emit=presence&presenceGroup=stock&departAfter=10m",
                            "emit=passages&presenceGroup=door&departAfter=10m")) {
                        routes.from(args[0] + "?source=push&" + options).process(exchange -> {});
                    }
                    routes.from(args[0] + "?source=push&emit=presence&departAfter=10m&presenceDirectory=" + args[1])
                            .markRollbackOnly();
                });
                context.start();
                System.out.println("started");
                ChildJvm.awaitParent();
            }
        }
    }
}
