package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.custom;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.message;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.parameter;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.protocol.llrp.inventory.ReaderRadioSettings;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.protocol.llrp.report.ReaderEventNotification;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.text.Hex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.Size;
import org.llrp.ltk.generated.LLRPMessageFactory;
import org.llrp.ltk.generated.messages.RO_ACCESS_REPORT;
import org.llrp.ltk.generated.parameters.C1G2_PC;
import org.llrp.ltk.generated.parameters.EPCData;
import org.llrp.ltk.generated.parameters.EPC_96;
import org.llrp.ltk.generated.parameters.TagReportData;

/** Checks the decoders on generated and on damaged messages. The property {@code llrp.fuzz.rounds} lengthens the fuzz test. */
@Tag("slow")
class LlrpDecodingPropertiesTest {
    private static String hex(Random random, int bytes) {
        byte[] value = new byte[bytes];
        random.nextBytes(value);
        return Hex.format(value);
    }

    /**
     * Returns a random tag read (a TagReportData parameter) in hex, with all standard fields. Its EPC is either an
     * EPC-96 parameter or an EPCData parameter of 1 to 31 words.
     */
    private static String randomEntry(Random random) {
        int words = 1 + random.nextInt(31);
        String epc = random.nextBoolean()
                ? "8D" + hex(random, 12)
                : parameter(241, "%04X".formatted(16 * words) + hex(random, 2 * words));
        return parameter(
                240,
                epc + "89" + hex(random, 4) + "8E0001" + "8A0001" + "81" + hex(random, 2) + "86" + hex(random, 1)
                        + "87%04X".formatted(1 + random.nextInt(50)) + "820005" + hex(random, 6) + "840005"
                        + hex(random, 6)
                        + "88" + hex(random, 2) + "8C" + hex(random, 2) + "8B" + hex(random, 2) + "9000000000"
                        + (random.nextBoolean() ? parameter(349, "0000070002" + hex(random, 4)) : "")
                        + (random.nextBoolean() ? custom(24_213, 56, hex(random, 2)) : ""));
    }

    private static String randomReport(Random random) {
        return LlrpTestMessages.report(Stream.generate(() -> randomEntry(random))
                .limit(random.nextInt(5))
                .toArray(String[]::new));
    }

    @Property(tries = 150, seed = "16")
    void theToolkitDecodesAGeneratedReportToTheSameValues(@ForAll long seed) throws Exception {
        String report = randomReport(new Random(seed));
        TagReportDecoder decoder = new TagReportDecoder();
        decoder.setChannelsKhz(IntStream.rangeClosed(900_001, 900_050).boxed().toList());

        RO_ACCESS_REPORT theirs = (RO_ACCESS_REPORT) LLRPMessageFactory.createLLRPMessage(Hex.parse(report));

        assertThat(LlrpTestMessages.reads(decoder, report))
                .isEqualTo(theirs.getTagReportDataList().stream()
                        .map(LlrpDecodingPropertiesTest::toRead)
                        .toList());
    }

    private static TagRead toRead(TagReportData entry) {
        byte[] epc = entry.getEPCParameter() instanceof EPC_96 fixed
                ? fixed.getEPC().encodeBinary().toByteArray()
                : withoutCount(((EPCData) entry.getEPCParameter())
                        .getEPC()
                        .encodeBinary()
                        .toByteArray());
        return new TagRead(
                TagType.GEN2,
                TagId.of(epc),
                ((C1G2_PC) entry.getAirProtocolTagDataList().get(0))
                        .getPC_Bits()
                        .intValue(),
                entry.getAntennaID().getAntennaID().intValue(),
                entry.getPeakRSSI().getPeakRSSI().intValue(),
                null,
                new TagRead.Details(
                        null,
                        null,
                        Instant.ofEpochMilli(entry.getLastSeenTimestampUTC()
                                        .getMicroseconds()
                                        .toLong()
                                / 1000),
                        entry.getTagSeenCount().getTagCount().intValue(),
                        900_000 + entry.getChannelIndex().getChannelIndex().intValue(),
                        null,
                        null));
    }

    private static byte[] withoutCount(byte[] bitVector) {
        return Arrays.copyOfRange(bitVector, 2, bitVector.length);
    }

    @Property(tries = 300, seed = "16")
    void theMessagesDoNotDependOnHowTheStreamIsCut(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> messages =
                Stream.generate(() -> randomReport(random)).limit(4).toList();
        byte[] stream = Hex.parse(String.join("", messages));
        List<byte[]> pieces = new ArrayList<>();
        for (int at = 0; at < stream.length; at += pieces.get(pieces.size() - 1).length) {
            pieces.add(Arrays.copyOfRange(
                    stream, at, Math.min(stream.length, at + 1 + random.nextInt(1 << random.nextInt(9)))));
        }

        assertThat(LlrpTestMessages.split(pieces.toArray(byte[][]::new)).frames)
                .extracting(frame -> Hex.format(frame.raw()))
                .isEqualTo(messages);
    }

    @Property(tries = 500, seed = "16")
    void everyByteIsPartOfAMessageOrReportedOrPending(@ForAll @Size(max = 40) byte[] tail) {
        FrameDecoder decoder = new LlrpFrameDecoder();
        LlrpTestMessages.Decoded decoded = new LlrpTestMessages.Decoded();
        decoder.feed(Hex.parse("043D0000"), decoded);
        decoder.feed(tail, decoded);

        long inMessages =
                decoded.frames.stream().mapToLong(frame -> frame.raw().length).sum();
        assertThat(inMessages + decoded.noiseBytes + decoder.pendingBytes()).isEqualTo(4 + tail.length);
    }

    @Example
    void anyDamagedMessageGivesAValueOrANamedError() {
        Random random = new Random(16);
        String band = parameter(145, "000103E8")
                + parameter(146, "80" + parameter(147, "01000001000DDFC2") + parameter(148, "0001000DDFC2"))
                + parameter(328, parameter(329, "00".repeat(28)));
        List<String> others = List.of(
                message(
                        11,
                        1,
                        parameter(287, "0064000141" + parameter(289, "00B100C8" + parameter(288, "0002012D")))
                                + parameter(137, "000440000000651A001E886A000135" + parameter(141, "00040004"))
                                + parameter(143, "03480001" + parameter(144, band))),
                LlrpTestMessages.notification(
                        1, parameter(256, "0000") + parameter(252, "000141") + parameter(249, "00".repeat(9))),
                message(40, 1, parameter(207, "00".repeat(12) + parameter(209, parameter(342, "00".repeat(15))))),
                LlrpTestMessages.report(
                        LlrpTestMessages.entry(hex(random, 12), custom(Vendor.IMPINJ, 55, "0001ABCD"))));
        int reads = 0;
        int errors = 0;
        for (int round = 0; round < Integer.getInteger("llrp.fuzz.rounds", 20_000); round++) {
            byte[] bytes = Hex.parse(round % 2 == 0 ? randomReport(random) : others.get(random.nextInt(others.size())));
            for (int damage = random.nextInt(4); damage >= 0; damage--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(8));
            }
            for (Frame frame : LlrpTestMessages.split(bytes).frames) {
                List<TagRead> found = new ArrayList<>();
                new TagReportDecoder().decode(frame.data(), found::add);
                assertThat(found)
                        .allMatch(read ->
                                Hex.format(frame.data()).contains(read.tagId().toString()));
                assertThat(new LlrpCodec().findSecrets(frame.raw(), false).length())
                        .isLessThanOrEqualTo(frame.raw().length);
                reads += found.size();
                errors += countErrors(frame);
            }
        }
        assertThat(reads).isPositive();
        assertThat(errors).isPositive();
    }

    /**
     * Runs every parser on the message, and returns how many of them throw {@code MalformedMessageException}. Any other
     * exception fails the test.
     */
    private static int countErrors(Frame frame) {
        List<Function<Frame, ?>> parsers = List.of(
                LlrpStatus::of,
                ReaderEventNotification::parse,
                new LlrpCodec()::findConnectionRefusal,
                message -> LlrpReaderCapabilities.parse(LlrpStatus.parametersOf(message)),
                message -> ReaderRadioSettings.parse(LlrpStatus.parametersOf(message)));
        int errors = 0;
        for (Function<Frame, ?> parser : parsers) {
            try {
                assertThat(parser.apply(frame)).isNotNull();
            } catch (MalformedMessageException e) {
                errors++;
            }
        }
        return errors;
    }

    @Example
    void anyTextGivesAnOptionValueOrAnErrorThatNamesTheOption() {
        Random random = new Random(16);
        List<String> pieces =
                List.of("0", "1", "27", "999", "99999999999", ".", ".5", ":", ",", " ", "-", "high", "LOW", "é");
        List<FieldSpec<?>> options = List.of(LlrpOptions.SHARED.get(0), LlrpOptions.OF_PUSH_CONSUMERS.get(0));
        int accepted = 0;
        for (int round = 0; round < 10_000; round++) {
            FieldSpec<?> option = options.get(round % 2);
            String text = random.ints(random.nextInt(7), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            Object value;
            try {
                value = option.parse(text);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("'" + option.name() + "' must be");
                continue;
            }
            assertThat(option.parse(value.toString())).isEqualTo(value);
            accepted++;
        }
        assertThat(accepted).isPositive();
    }
}
