package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.mmReply;
import static io.github.camelrfid.simulator.HexStringTestClient.mmRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {

    @AfterEach
    void reset() {
        Simulator.reset();
    }

    @Test
    void sameNameReturnsSameReaderWithDefaultTags() {
        assertThat(Simulator.reader("mm", "dock"))
                .isSameAs(Simulator.mm("dock"))
                .isNotSameAs(Simulator.mm("gate"));
        assertThat(Simulator.soh("dock").tags()).extracting(SimulatedTag::id).contains("3034257BF7194E4000001A85");
        assertThat(Simulator.rrhf("dock").tags()).extracting(SimulatedTag::id).contains("E004015012345678", "E3580128");
    }

    @Test
    void resetClosesLinksAndCreatesNewReader() {
        HexStringTestClient codec =
                HexStringTestClient.attach(Simulator.mm("dock").clear());
        Simulator.reset();
        assertThat(codec.disconnects()).isOne();
        assertThat(Simulator.mm("dock").tags()).hasSize(4);
    }

    @Test
    void errorsNameInvalidArgumentWithoutRevealingPassword() {
        assertThatThrownBy(() -> Simulator.reader("zpl", "dock")).hasMessageContaining("soh, mm, rrhf or llrp");
        assertThatThrownBy(() -> Gen2Tag.of("AABBCC")).hasMessageContaining("epc must be whole words");
        assertThatThrownBy(() -> Gen2Tag.of("AABB").accessPassword("secret12"))
                .hasMessage("accessPassword must be hex, two digits for each byte");
        assertThatThrownBy(() -> Iso15693Tag.icode("78563412500104E0")).hasMessageContaining("must begin with E0");
        assertThatThrownBy(() -> MifareClassic.of1k("E35801")).hasMessageContaining("4, 7 or 10 bytes");
        assertThatThrownBy(() -> new RrhfReader().add(Gen2Tag.of("AABB")))
                .hasMessageContaining("rrhf cannot read Gen2Tag AABB");
    }

    @Test
    void hexMayHavePrefixAndSeparators() {
        assertThat(Gen2Tag.of("0x30 34-25:7b").id()).isEqualTo("3034257B");
    }

    @Test
    void requestsAreFoundAfterNoiseAndInPieces() {
        MmReader reader = new MmReader();
        HexStringTestClient codec = HexStringTestClient.attach(reader);
        for (byte each : HexStringTestClient.bytes("00CC" + mmRequest("5100 10") + mmRequest("5000"))) {
            codec.write(HexStringTestClient.HEX.toHexDigits(each));
        }
        assertThat(codec.takeReceived()).isEqualTo(mmReply("5100") + mmReply("5000 10"));
        assertThat(reader.malformedBytes()).isEqualTo(2);
        assertThat(reader.changes())
                .containsExactly(new Request(0x51, 0, "10", true, Optional.empty()))
                .hasToString("[51/00, 1 bytes]");
    }

    @Test
    void aListenerCanMoveATagJustBeforeTheReaderActs() {
        MmReader reader = Simulator.mm("dock");
        reader.onRequest(request -> reader.clear());
        assertThat(HexStringTestClient.attach(reader).exchange(mmRequest("2000")))
                .isEqualTo(mmReply("2001 15"));
    }

    /**
     * Sends random parameters made of common byte values, because fully random bytes would rarely pass validation and
     * reach the tag.
     */
    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void noWellFormedRequestMakesAReaderThrow(String protocol) {
        Random random = new Random(1);
        List<String> commonValues = List.of(
                "00",
                "00",
                "00",
                "01",
                "02",
                "02",
                "03",
                "04",
                "04",
                "10",
                "42",
                "60",
                "93",
                "FF",
                "00000000",
                "FFFFFFFFFFFF",
                "00".repeat(16));
        List<Integer> groups =
                List.of(0x0000, 0x1000, 0x1100, 0x1200, 0x1F00, 0x2000, 0x2100, 0x2200, 0x2F00, 0xF000, 0xF010, 0xF020);
        for (int round = 0; round < 200; round++) {
            SimulatedReader reader = Simulator.reader(protocol, "round " + round);
            try (HexStringTestClient codec = HexStringTestClient.attach(reader)) {
                for (int i = 0; i < 200 && codec.disconnects() == 0; i++) {
                    String data = random.ints(random.nextInt(7), 0, commonValues.size())
                            .mapToObj(commonValues::get)
                            .collect(Collectors.joining());
                    codec.write(
                            switch (protocol) {
                                case "soh" ->
                                    HexStringTestClient.sohFrame("FF", "%02X".formatted(random.nextInt(256)) + data);
                                case "mm" ->
                                    mmRequest("%02X3%d".formatted(random.nextInt(256), random.nextInt(1, 3)) + data);
                                default ->
                                    HexStringTestClient.rrhfFrame("%04X"
                                                    .formatted(groups.get(random.nextInt(groups.size()))
                                                            + random.nextInt(21))
                                            + data);
                            });
                }
            }
            assertThat(reader.malformedBytes()).isZero();
            assertThat(reader.requests()).isNotEmpty();
        }
    }

    @Test
    void everyKnownHostFrameIsWellFormed() throws IOException {
        Path table = Path.of(System.getProperty("shared.dir", "../../shared"), "readers", "frames.tsv");
        assumeTrue(Files.exists(table), "skipped: there is no " + table);
        List<String[]> rows = Files.readAllLines(table).stream()
                .map(line -> line.split("\t", -1))
                .filter(row -> row[1].equals("host"))
                .toList();
        assertThat(rows).isNotEmpty().allSatisfy(row -> {
            SimulatedReader reader = Simulator.reader(row[0], "table");
            reader.clearRequests();
            try (HexStringTestClient codec = HexStringTestClient.attach(reader)) {
                codec.write(row[2]);
            }
            assertThat(reader.requests()).as(row[3]).hasSize(1);
        });
    }
}
