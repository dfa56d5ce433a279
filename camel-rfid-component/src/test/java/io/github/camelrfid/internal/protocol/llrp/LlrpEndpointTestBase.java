package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.llrp.ltk.generated.LLRPMessageFactory;
import org.llrp.ltk.types.LLRPMessage;

/**
 * Gives a test a simulated LLRP reader with one tag. After each test, the LLRP Toolkit must parse every message that the
 * reader received, and encode it to the same bytes.
 */
abstract class LlrpEndpointTestBase {
    static final String TID = "E2801171200003EEADD309A0";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    final Gen2Tag tag = Gen2Tag.of(SGTIN).antenna(2).rssiDbm(-48).memory(Gen2Tag.Bank.TID, 0, TID);
    final LlrpReader reader =
            new LlrpReader().roundInterval(Duration.ofMillis(10)).add(tag);

    private String uri;

    /**
     * Returns the reader's URI with the given options. The URI also sets a long timeout, so that requests do not time
     * out on a busy machine.
     */
    String uri(String options) {
        if (uri == null) {
            uri = fixture.serveTcp(reader);
        }
        return uri + (options.contains("timeout=") ? "?" : "?timeout=10s&") + options;
    }

    EventCollector push(String options) {
        return fixture.consume(
                uri("source=push&exceptionHandler=#reported" + (options.isEmpty() ? "" : "&" + options)));
    }

    HealthCheck.Result health(EventCollector route) {
        return ((HealthCheckAware) fixture.context().getRoute(route.routeId()).getConsumer())
                .getHealthCheck()
                .call();
    }

    /** Waits until the route receives the event for an outage, and returns its reason. */
    static String awaitOutage(EventCollector route) {
        return route.awaitFirst(LinkEvent.class, event -> event.type() == EventType.LINK_DOWN)
                .reason();
    }

    /** Returns the last ROSpec that the reader was sent, as the LLRP Toolkit writes it in XML. */
    String lastRoSpec() throws Exception {
        List<Request> sent = reader.requests(MessageType.ADD_ROSPEC);
        return parse(sent.get(sent.size() - 1)).toXMLString().replaceAll("llrp:|(?<=>)\\s+", "");
    }

    private static byte[] bytesOf(Request request) {
        return Hex.parse(LlrpTestMessages.message(request.code(), 1, request.data()));
    }

    private static LLRPMessage parse(Request request) throws Exception {
        return LLRPMessageFactory.createLLRPMessage(bytesOf(request));
    }

    @AfterEach
    void theToolkitParsesEveryRequest() throws Exception {
        fixture.context().stop();
        for (Request request : Set.copyOf(reader.requests())) {
            assertThat(request.action()).as("the LLRP version").isEqualTo(1);
            assertThat(Hex.format(parse(request).encodeBinary())).isEqualTo(Hex.format(bytesOf(request)));
        }
        assertThat(reader.malformedBytes()).isZero();
    }
}
