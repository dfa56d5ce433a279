package io.github.camelrfid.component;

import static io.github.camelrfid.component.RfidConstants.TAG_ID;
import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.camel.Message;
import org.apache.camel.builder.Builder;
import org.apache.camel.builder.RouteBuilder;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Tests the case in which a route sets the {@code CamelRfidTagId} header to one tag, while the request names a
 * different tag. The producer must reject such a request.
 */
class TagIdHeaderTest {
    private static final String KILL = "?operation=kill&killPassword=87654321";
    private static final String READ = "?operation=read&arg.bank=tid&arg.count=1";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag first = Gen2Tag.of(SGTIN).killPassword("87654321");
    private final Gen2Tag second = Gen2Tag.of(OTHER_EPC).killPassword("87654321");
    private final TagEvent event =
            TagEvent.of(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3000, 1, -55, null), "dock", Instant.now());
    private String uri;

    @BeforeEach
    void serve() {
        uri = fixture.serveTcp(new MmReader().add(first, second));
    }

    private void assertRefused(ThrowingCallable request) {
        assertThatThrownBy(request).isInstanceOf(InvalidRequestException.class).hasMessageContaining(TAG_ID);
        assertThat(first.isKilled() || second.isKilled()).isFalse();
    }

    @Test
    void aRouteThatChangesTheConsumersHeaderIsRefused() {
        fixture.consume(
                uri + "?repeatCount=1&exceptionHandler=#reported&ids=" + SGTIN,
                route -> route.setHeader(TAG_ID, Builder.constant(OTHER_EPC)).to(uri + KILL));

        awaitUntil(() -> !fixture.reportedFailures().isEmpty());
        assertThat(fixture.reportedFailures().get(0)).hasMessageContainingAll(TAG_ID, SGTIN, OTHER_EPC);
        assertThat(first.isKilled() || second.isKilled()).isFalse();
    }

    @Test
    void aConflictIsRefusedForEveryFormOfBodyAndForTheUri() {
        OperationClient client = new OperationClient(fixture, uri + KILL);
        Map<String, Object> fields = Map.of("tagId", SGTIN);
        for (Object body : List.of(
                event,
                event.tagId(),
                event.toMap(),
                event.toJson(),
                event.toJson().getBytes(UTF_8),
                fields,
                new OperationResult(fields))) {
            assertRefused(() -> client.exchange(body, Map.of(TAG_ID, OTHER_EPC)));
        }
        assertRefused(() -> client.exchange(event, Map.of(TAG_ID, "not hex")));
        assertRefused(() -> client.exchange(event, Map.of(TAG_ID, "0000" + SGTIN)));
        assertRefused(() -> new OperationClient(fixture, uri + KILL + "&arg.tagId=" + OTHER_EPC)
                .exchange(event, Map.of(TAG_ID, SGTIN)));
    }

    @Test
    void anotherSpellingOfTheSameTagIsNotAConflict() {
        OperationClient client = new OperationClient(fixture, uri + READ);
        for (Object header : List.of(
                "0x" + SGTIN.toLowerCase(Locale.ROOT),
                event.tagId(),
                event.tagId().bytes(),
                "urn:epc:tag:sgtin-96:1.0614141.812345.6789")) {
            assertThat(client.exchange(event, Map.of(TAG_ID, header)).getHeader(TAG_ID))
                    .isEqualTo(SGTIN);
        }
    }

    @Test
    void theConsumersHeaderDoesNotBlockTheTagsOfASplitInventory() {
        fixture.consume(
                uri + "?repeatCount=1&ids=" + SGTIN,
                route -> route.to(uri + "?operation=inventory")
                        .split(Builder.simple("${body[tags]}"))
                        .to(uri + KILL)
                        .end());

        awaitUntil(() -> first.isKilled() && second.isKilled());
    }

    @Test
    void theHeaderOfPollEnrichDoesNotBlockALaterBody() throws Exception {
        RouteBuilder.addRoutes(
                fixture.context(),
                routes -> routes.from("direct:start")
                        .pollEnrich(uri + "?ids=" + SGTIN, 30_000)
                        .setBody(Builder.constant(Map.of("tagId", OTHER_EPC)))
                        .to(uri + KILL));

        new OperationClient(fixture, "direct:start").exchange("", Map.of());

        assertThat(second.isKilled()).isTrue();
        assertThat(first.isKilled()).isFalse();
    }

    @Test
    void aProducersHeaderDoesNotBlockABodyAfterABrokerHasCarriedTheHeadersAsBytes() {
        Map<String, Object> carried = new HashMap<>();
        new OperationClient(fixture, uri + READ)
                .exchange(event, Map.of())
                .getHeaders()
                .forEach((name, value) -> carried.put(name, value.toString().getBytes(UTF_8)));

        new OperationClient(fixture, uri + KILL).exchange(Map.of("tagId", OTHER_EPC), carried);

        assertThat(second.isKilled()).isTrue();
        assertThat(first.isKilled()).isFalse();
    }

    @Test
    void afterWriteEpcTheHeaderNamesTheNewEpcAndTheOldEpcConflicts() {
        Message written = new OperationClient(fixture, uri + "?operation=writeEpc&arg.epc=" + CamelRfidExtension.epc(7))
                .exchange(event, Map.of(TAG_ID, SGTIN));
        Map<String, Object> reverted = new HashMap<>(written.getHeaders());
        reverted.put(TAG_ID, SGTIN);
        OperationClient kill = new OperationClient(fixture, uri + KILL);

        assertRefused(() -> kill.exchange(written.getBody(), reverted));
        kill.exchange(written.getBody(), written.getHeaders());
        assertThat(first.isKilled()).isTrue();
    }

    @Test
    void aHeaderSetByTheRouteNeverAllowsAnUnaddressedChange() {
        OperationClient hfClient = new OperationClient(
                fixture, fixture.serveTcp(new RrhfReader()) + "?allowedOperations=*&allowUnaddressed=true");
        Map<String, Object> header = Map.of(TAG_ID, ISO15693_UID);

        assertRefused(() -> new OperationClient(fixture, uri + KILL).exchange("", Map.of(TAG_ID, SGTIN)));
        assertRefused(() ->
                hfClient.exchange(Map.of("operation", "writeAfi", "afi", 7, "addressing", "unaddressed"), header));
        assertRefused(() ->
                hfClient.exchange(Map.of("operation", "raw", "code", "0x1007", "data", "02040001020304"), header));
        assertThat(hfClient.exchange(Map.of("operation", "info"), header).getBody())
                .isInstanceOf(OperationResult.class);
    }
}
