package io.github.camelrfid.component;

import static io.github.camelrfid.component.RfidConstants.TAG_ID;
import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.until;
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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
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

class TagIdHeaderTest {
    private static final String KILL = "?operation=kill&killPassword=87654321";
    private static final String READ = "?operation=read&arg.bank=tid&arg.count=1";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Gen2Tag first = Gen2Tag.of(SGTIN).killPassword("87654321");
    private final Gen2Tag second = Gen2Tag.of(OTHER).killPassword("87654321");
    private final TagEvent event =
            TagEvent.of(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3000, 1, -55, null), "dock", Instant.now());
    private String uri;

    @BeforeEach
    void serve() {
        uri = rig.tcp(new MmReader().add(first, second));
    }

    private void assertRefused(ThrowingCallable request) {
        assertThatThrownBy(request).isInstanceOf(InvalidRequestException.class).hasMessageContaining(TAG_ID);
        assertThat(first.isKilled() || second.isKilled()).isFalse();
    }

    @Test
    void aRouteThatChangesTheConsumersHeaderIsRefused() {
        rig.consume(
                uri + "?repeatCount=1&exceptionHandler=#reported&ids=" + SGTIN,
                route -> route.setHeader(TAG_ID, Builder.constant(OTHER)).to(uri + KILL));

        until(() -> !rig.reported().isEmpty());
        assertThat(rig.reported().get(0)).hasMessageContainingAll(TAG_ID, SGTIN, OTHER);
        assertThat(first.isKilled() || second.isKilled()).isFalse();
    }

    @Test
    void aConflictIsRefusedForEveryFormOfBodyAndForTheUri() {
        Desk desk = new Desk(rig, uri + KILL);
        Map<String, Object> fields = Map.of("tagId", SGTIN);
        for (Object body : List.of(
                event,
                event.tagId(),
                event.toMap(),
                event.toJson(),
                event.toJson().getBytes(UTF_8),
                fields,
                new OperationResult(fields))) {
            assertRefused(() -> desk.exchange(body, Map.of(TAG_ID, OTHER)));
        }
        assertRefused(() -> desk.exchange(event, Map.of(TAG_ID, "not hex")));
        assertRefused(() -> desk.exchange(event, Map.of(TAG_ID, "0000" + SGTIN)));
        assertRefused(() -> new Desk(rig, uri + KILL + "&arg.tagId=" + OTHER).exchange(event, Map.of(TAG_ID, SGTIN)));
    }

    @Test
    void anotherSpellingOfTheSameTagIsNoConflict() {
        Desk desk = new Desk(rig, uri + READ);
        for (Object header : List.of(
                "0x" + SGTIN.toLowerCase(Locale.ROOT),
                event.tagId(),
                event.tagId().bytes(),
                "urn:epc:tag:sgtin-96:1.0614141.812345.6789")) {
            assertThat(desk.exchange(event, Map.of(TAG_ID, header)).getHeader(TAG_ID))
                    .isEqualTo(SGTIN);
        }
    }

    @Test
    void theConsumersHeaderDoesNotBlockTheTagsOfASplitInventory() {
        rig.consume(
                uri + "?repeatCount=1&ids=" + SGTIN,
                route -> route.to(uri + "?operation=inventory")
                        .split(Builder.simple("${body[tags]}"))
                        .to(uri + KILL)
                        .end());

        until(() -> first.isKilled() && second.isKilled());
    }

    @Test
    void theHeaderOfPollEnrichDoesNotBlockALaterBody() throws Exception {
        RouteBuilder.addRoutes(
                rig.context(),
                routes -> routes.from("direct:start")
                        .pollEnrich(uri + "?ids=" + SGTIN, 30_000)
                        .setBody(Builder.constant(Map.of("tagId", OTHER)))
                        .to(uri + KILL));

        new Desk(rig, "direct:start").exchange("", Map.of());

        assertThat(second.isKilled()).isTrue();
        assertThat(first.isKilled()).isFalse();
    }

    @Test
    void aProducersHeaderDoesNotBlockABodyAfterABrokerHasCarriedTheHeadersAsBytes() {
        Map<String, Object> carried = new HashMap<>();
        new Desk(rig, uri + READ)
                .exchange(event, Map.of())
                .getHeaders()
                .forEach((name, value) -> carried.put(name, value.toString().getBytes(UTF_8)));

        new Desk(rig, uri + KILL).exchange(Map.of("tagId", OTHER), carried);

        assertThat(second.isKilled()).isTrue();
        assertThat(first.isKilled()).isFalse();
    }

    @Test
    void afterWriteEpcTheHeaderNamesTheNewEpcAndTheOldEpcConflicts() {
        Message written =
                new Desk(rig, uri + "?operation=writeEpc&arg.epc=" + Rig.epc(7)).exchange(event, Map.of(TAG_ID, SGTIN));
        Map<String, Object> reverted = new HashMap<>(written.getHeaders());
        reverted.put(TAG_ID, SGTIN);
        Desk kill = new Desk(rig, uri + KILL);

        assertRefused(() -> kill.exchange(written.getBody(), reverted));
        kill.exchange(written.getBody(), written.getHeaders());
        assertThat(first.isKilled()).isTrue();
    }

    @Test
    void theRoutesHeaderNeverLetsAnUnaddressedChangeThrough() {
        Desk labels = new Desk(rig, rig.tcp(new RrhfReader()) + "?allowedOperations=*&allowUnaddressed=true");
        Map<String, Object> header = Map.of(TAG_ID, LABEL);

        assertRefused(() -> new Desk(rig, uri + KILL).exchange("", Map.of(TAG_ID, SGTIN)));
        assertRefused(
                () -> labels.exchange(Map.of("operation", "writeAfi", "afi", 7, "addressing", "unaddressed"), header));
        assertRefused(
                () -> labels.exchange(Map.of("operation", "raw", "code", "0x1007", "data", "02040001020304"), header));
        assertThat(labels.exchange(Map.of("operation", "info"), header).getBody())
                .isInstanceOf(OperationResult.class);
    }
}
