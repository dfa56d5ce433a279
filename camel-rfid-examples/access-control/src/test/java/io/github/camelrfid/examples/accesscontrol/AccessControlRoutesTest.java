package io.github.camelrfid.examples.accesscontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.Simulator;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AccessControlRoutesTest {
    private static final String CARD = "E3580128";
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final RrhfReader reader = Simulator.rrhf("door").clear();
    private final Main application = AccessControlRoutes.application();

    @AfterEach
    void stop() {
        application.stop();
        Simulator.reset();
    }

    @Test
    void runsOnTheSimulatorByDefault() {
        application.start();

        await().atMost(TIMEOUT).until(() -> Simulator.rrhf("default").beeps() == 1);
        assertThat(Simulator.rrhf("default").requests(0xF022))
                .map(Request::data)
                .containsExactly("011E");
    }

    @Test
    void aKnownCardOpensTheDoorOncePerArrival() {
        MifareClassic card = MifareClassic.of1k(CARD);
        start("04:a1:b2:c3:d4:e5:80, e3 58 01 28,");

        reader.add(card);
        await().atMost(TIMEOUT).until(() -> reader.beeps() == 1);
        awaitRounds(20);
        assertThat(reader.relayPulses(2)).isOne();

        reader.remove(card);
        awaitRounds(40);
        reader.add(card);
        await().atMost(TIMEOUT).until(() -> reader.beeps() == 2);
        assertThat(List.of(reader.relayPulses(1), reader.relayPulses(2))).containsExactly(0L, 2L);
    }

    @Test
    void anUnknownCardOrALateEventOpensNothing() {
        start(CARD);

        presentCard("E3580129", Instant.now());
        presentCard(CARD, Instant.now().minusSeconds(60));

        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aPulseWhoseReplyIsLostIsNotSentAgain() {
        start(CARD);
        awaitRounds(1);
        reader.inject(Fault.disconnect().on(0xF022));

        assertThatThrownBy(() -> presentCard(CARD, Instant.now())).hasCauseInstanceOf(OutcomeUnknownException.class);

        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void anInvalidUidFailsStartup() {
        assertThatThrownBy(() -> start("E35801"))
                .hasStackTraceContaining("In the property cards, 'E35801' is not a valid UID");
    }

    private void start(String cards) {
        application.addOverrideProperty("reader", "rfid:rrhf:sim:door?delay=50");
        application.addOverrideProperty("cards", cards);
        application.addOverrideProperty("relay", "2");
        application.start();
    }

    private void presentCard(String uid, Instant time) {
        TagEvent event = TagEvent.of(TagRead.of(TagType.ISO14443A, TagId.of(uid)), "door", time);
        application.getCamelContext().createProducerTemplate().sendBody("direct:door", event);
    }

    private void awaitRounds(int rounds) {
        int before = reader.requests(0x1F01).size();
        await().atMost(TIMEOUT).until(() -> reader.requests(0x1F01).size() >= before + rounds);
    }
}
