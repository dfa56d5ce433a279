package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.mmReply;
import static io.github.camelrfid.simulator.HexStringTestClient.mmRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.simulator.Gen2Tag.Bank;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FaultTest {

    private static final String WRITE = mmRequest("2200 00000000 030002 CAFEF00D");
    private static final String WRITTEN = mmReply("2200 010800AAAA");
    private static final String GET_POWER = mmRequest("5000");
    private static final String POWER = mmReply("5000 1A");

    private final Gen2Tag tag = Gen2Tag.of("AAAA");
    private final MmReader reader = new MmReader().add(tag);
    private final HexStringTestClient codec = HexStringTestClient.attach(reader);

    static Stream<Arguments> outcomes() {
        return Stream.of(
                Arguments.of(Fault.ignore(), "00000000", "", 0),
                Arguments.of(Fault.refuse(), "00000000", mmReply("2201 0E"), 0),
                Arguments.of(Fault.refuse(0xBB), "00000000", mmReply("2201 BB"), 0),
                Arguments.of(Fault.forgetWrite(), "00000000", WRITTEN, 0),
                Arguments.of(Fault.tagLeaves(), "CAFE0000", mmReply("2201 10"), 0),
                Arguments.of(Fault.silence(), "00000000", "", 0),
                Arguments.of(Fault.drop(), "CAFEF00D", "", 0),
                Arguments.of(Fault.doubled(), "CAFEF00D", WRITTEN + WRITTEN, 0),
                Arguments.of(Fault.disconnect(), "CAFEF00D", "", 1),
                Arguments.of(Fault.restart(), "CAFEF00D", "", 1));
    }

    @ParameterizedTest
    @MethodSource("outcomes")
    void faultDeterminesTagChangeAndReply(Fault fault, String memory, String reply, int disconnects) {
        reader.inject(fault);
        assertThat(codec.exchange(WRITE)).isEqualTo(reply);
        assertThat(tag.memory(Bank.USER, 0, 2)).isEqualTo(memory);
        assertThat(codec.disconnects()).isEqualTo(disconnects);
        assertThat(reader.changes())
                .singleElement()
                .extracting(Request::fault)
                .isEqualTo(Optional.of(fault.toString()));
        assertThat(HexStringTestClient.attach(reader).exchange(GET_POWER)).isEqualTo(POWER);
    }

    @Test
    void delayAlsoDelaysLaterReplies() {
        reader.inject(Fault.delay(Duration.ofMillis(50)));
        long start = System.nanoTime();
        codec.write(WRITE + GET_POWER);
        codec.awaitBytes(WRITTEN + POWER);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(50));
    }

    @Test
    void lateReplyPrecedesNextReplyEvenOnNewLink() {
        reader.inject(Fault.late());
        assertThat(codec.exchange(WRITE)).isEmpty();
        codec.close();
        assertThat(HexStringTestClient.attach(reader).exchange(GET_POWER)).isEqualTo(WRITTEN + POWER);
    }

    @Test
    void splitReplyArrivesCompletelyInPieces() {
        reader.inject(Fault.split());
        codec.write(WRITE);
        codec.awaitBytes(WRITTEN);
        assertThat(codec.chunks()).hasSizeBetween(2, 4);
    }

    @Test
    void noisePrecedesReplyAndTruncationRemovesItsEnd() {
        reader.inject(Fault.noise(), Fault.truncate().after(1));
        assertThat(codec.exchange(WRITE)).endsWith(WRITTEN).isNotEqualTo(WRITTEN);
        assertThat(codec.exchange(WRITE)).isNotEmpty().isNotEqualTo(WRITTEN).matches(WRITTEN::startsWith);
    }

    @Test
    void aCutCopyComesBeforeTheWholeReply() {
        reader.inject(Fault.cut());

        String received = codec.exchange(WRITE);

        assertThat(received).endsWith(WRITTEN);
        assertThat(received.substring(0, received.length() - WRITTEN.length()))
                .isNotEmpty()
                .isNotEqualTo(WRITTEN)
                .matches(WRITTEN::startsWith);
    }

    @Test
    void corruptionFlipsExactlyOneBit() {
        reader.inject(Fault.corrupt().always());
        for (int i = 0; i < 200; i++) {
            assertThat(new BigInteger(codec.exchange(WRITE), 16)
                            .xor(new BigInteger(WRITTEN, 16))
                            .bitCount())
                    .isOne();
        }
    }

    @Test
    void aDeadLinkStaysDeadAndATimedSilenceEnds() {
        reader.inject(Fault.silence());
        assertThat(codec.exchange(GET_POWER + GET_POWER)).isEmpty();
        HexStringTestClient second = HexStringTestClient.attach(reader);
        reader.inject(Fault.silence(Duration.ofMillis(50)));
        assertThat(second.exchange(GET_POWER)).isEmpty();
        HexStringTestClient.eventually(
                () -> assertThat(second.exchange(GET_POWER)).isEqualTo(POWER));
    }

    @Test
    void faultCountsOnlyMatchingRequests() {
        reader.inject(Fault.drop().on(0x22).after(1).times(2));
        assertThat(Stream.of(GET_POWER, WRITE, WRITE, GET_POWER, WRITE, WRITE).map(codec::exchange))
                .containsExactly(POWER, WRITTEN, "", POWER, "", WRITTEN);
        assertThat(reader.faultCount()).isEqualTo(2);
    }

    @Test
    void aFaultOnPushesLeavesRepliesAlone() {
        reader.inject(Fault.drop().onPushes().always());
        reader.push(tag);
        assertThat(codec.exchange(GET_POWER)).isEqualTo(POWER);
        reader.clearFaults();
        reader.push(tag);
        assertThat(codec.takeReceived()).isEqualTo(mmReply("2005 010800AAAA C9"));
    }

    @Test
    void sameSeedProducesSameFaults() {
        assertThat(replies(1)).isEqualTo(replies(1)).isNotEqualTo(replies(2));
        assertThat(replies(1)).filteredOn(String::isEmpty).hasSizeBetween(70, 130);
        assertThat(replies(1)).filteredOn((POWER + POWER)::equals).hasSizeBetween(60, 120);
    }

    private static List<String> replies(long seed) {
        MmReader faulty = new MmReader();
        faulty.inject(Fault.drop().randomly(0.1, seed), Fault.doubled().randomly(0.1, seed));
        try (HexStringTestClient link = HexStringTestClient.attach(faulty)) {
            return Stream.generate(() -> link.exchange(GET_POWER)).limit(1000).toList();
        }
    }

    @Test
    void powerCutClosesLinksAndClearsEpcMatch() {
        codec.exchange(mmRequest("2D00 0202AAAA"));
        reader.powerOff();
        assertThat(codec.disconnects()).isOne();
        assertThatThrownBy(() -> HexStringTestClient.attach(reader)).isInstanceOf(IllegalStateException.class);
        reader.powerOn();
        assertThat(codec.exchange(GET_POWER)).isEmpty();
        assertThat(HexStringTestClient.attach(reader).exchange(mmRequest("2C00")))
                .isEqualTo(mmReply("2C00 0000"));
    }

    @Test
    void aSilentReaderKeepsItsLinks() {
        reader.silent(true);
        assertThat(codec.exchange(GET_POWER)).isEmpty();
        reader.silent(false);
        assertThat(codec.exchange(GET_POWER)).isEqualTo(POWER);
    }
}
