package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.entry;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.frame;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.message;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.parameter;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.report;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.split;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.TagOperationIds;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests framing, reply matching, statuses and the masking of passwords. */
class LlrpCodecTest {
    private static final String KEEPALIVE = message(62, 7, "");
    private static final String SUCCESS = parameter(287, "00000000");
    private static final String PASSWORD = "C0FFEE42";

    private final LlrpCodec codec = new LlrpCodec();

    @ParameterizedTest
    @CsvSource({
        "A55A00098D01850D0A, does not speak LLRP",
        "48, does not speak LLRP",
        "043DFFFFFFFF, length of 4294967295 bytes",
        "043D00400001, length of 4194305 bytes",
        "043D00000009, length of 9 bytes"
    })
    void aBadHeaderBreaksTheStreamAsSoonAsItIsVisible(String header, String reason) {
        LlrpTestMessages.Decoded decoded = split(Hex.parse(KEEPALIVE + header), Hex.parse(KEEPALIVE));

        assertThat(decoded.frames).hasSize(1);
        assertThat(decoded.failures).singleElement().asString().contains(reason);
        assertThat(decoded.noiseBytes).isEqualTo(header.length() / 2 + 10);
    }

    @Test
    void theLargestMessageIsCollectedFromSmallPieces() {
        byte[] largest = Arrays.copyOf(Hex.parse("043D00400000"), LlrpFrameDecoder.MAX_MESSAGE_BYTES);

        LlrpTestMessages.Decoded decoded = split(IntStream.range(0, 4096)
                .mapToObj(piece -> Arrays.copyOfRange(largest, piece * 1024, (piece + 1) * 1024))
                .toArray(byte[][]::new));

        assertThat(decoded.frames).hasSize(1);
        assertThat(Arrays.equals(decoded.frames.get(0).raw(), largest)).isTrue();
    }

    @Test
    void aMessageThatStallsBreaksTheStream() {
        FrameDecoder decoder = codec.newFrameDecoder();
        LlrpTestMessages.Decoded decoded = new LlrpTestMessages.Decoded();
        decoder.feed(Hex.parse("043D00000040" + KEEPALIVE), decoded);
        decoder.onIdle(decoded);
        assertThat(decoded.failures).isEmpty();

        decoder.reset(decoded);

        assertThat(decoded.frames).isEmpty();
        assertThat(decoded.failures).singleElement().asString().contains("in the middle");
    }

    @Test
    void aReplyMustHaveTheIdAndTheTypeOfItsRequest() {
        ReplyMatcher matcher = codec.newReplyMatcher();
        Request request = Request.of(MessageType.ADD_ROSPEC).withMessageId(7);
        matcher.add(request);

        assertThat(matcher.match(frame(KEEPALIVE))).isNull();
        assertThat(matcher.match(frame(message(61, 7, "")))).isNull();
        assertThat(matcher.match(frame(message(30, 6, SUCCESS)))).isNull();
        assertThat(matcher.hasUnanswered()).isTrue();
        assertThat(matcher.match(frame(message(30, 7, SUCCESS)))).isSameAs(request);
        assertThat(matcher.match(frame(message(30, 7, SUCCESS)))).isNull();
        assertThat(matcher.hasUnanswered()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"20, 100", "14, 4", "1023, 1023", "60, 61"})
    void anErrorMessageAndTheIrregularRepliesAnswerTheirRequests(int requestType, int replyType) {
        ReplyMatcher matcher = codec.newReplyMatcher();
        Request request = Request.of(requestType).withMessageId(0xC0C0C0C0);
        matcher.add(request);

        assertThat(matcher.match(frame(message(replyType, 0xC0C0C0C0, SUCCESS))))
                .isSameAs(request);
    }

    @Test
    void aKeepaliveIsAcknowledgedWithItsOwnId() {
        assertThat(Hex.format(codec.encode(0, LlrpCodec.keepaliveAck(7).withMessageId(99))))
                .isEqualTo("04480000000A00000007");
    }

    @Test
    void aStatusNamesTheFieldAndEscapesTheReadersText() {
        String errors = parameter(289, "00B100C8" + parameter(289, "00E000C9" + parameter(288, "0002012D")));
        LlrpStatus status = LlrpStatus.of(frame(message(30, 1, parameter(287, "00640003410A42" + errors))));

        assertThat(status.meaning())
                .startsWith("a parameter is wrong in parameter 177, parameter 224, field 2: A")
                .doesNotContain("\n");
    }

    @Test
    void deeplyNestedErrorsAreFollowedOnlyToALimit() {
        String errors = "";
        for (int depth = 0; depth < 2000; depth++) {
            errors = parameter(289, "00B100C8" + errors);
        }

        assertThat(LlrpStatus.of(frame(message(100, 1, parameter(287, "00640000" + errors))))
                        .location()
                        .split(", "))
                .hasSize(8);
    }

    @Test
    void aMessageWithTooManyParametersIsMalformed() {
        Frame flood = frame(message(11, 1, "86FF".repeat(65_537)));

        assertThatThrownBy(() -> LlrpStatus.of(flood)).isInstanceOf(MalformedMessageException.class);
    }

    @ParameterizedTest
    @CsvSource({"0,", "4,", "1, taken by another client", "2, taken by another client", "3, rejected"})
    void theFirstMessageSaysWhetherTheReaderServesTheConnection(int status, String reason) {
        Optional<String> refusal = codec.findConnectionRefusal(
                frame(LlrpTestMessages.notification(1, parameter(256, "%04X".formatted(status)))));

        if (reason == null) {
            assertThat(refusal).isEmpty();
        } else {
            assertThat(refusal).get().asString().contains(reason);
        }
    }

    private static String accessSpec(String target, String operation) {
        return parameter(
                207,
                "000000010000010000000000" + parameter(208, "010001")
                        + parameter(209, parameter(338, parameter(339, target)) + operation));
    }

    static Stream<String> messagesWithPasswords() {
        String anyTag = "60000000000000";
        return Stream.of(
                message(40, 1, accessSpec(anyTag, parameter(341, "0001" + PASSWORD + "C000000001"))),
                message(40, 1, accessSpec(anyTag, parameter(342, "0001000000000000020002" + PASSWORD))),
                message(40, 1, accessSpec(anyTag, parameter(347, "0001" + PASSWORD + "0000000002" + PASSWORD))),
                message(40, 1, accessSpec(anyTag, parameter(343, "0001" + PASSWORD))),
                message(40, 1, accessSpec(anyTag, parameter(344, "0001" + PASSWORD + parameter(345, "0004")))),
                message(40, 1, accessSpec(anyTag, LlrpTestMessages.custom(Vendor.IMPINJ, 42, "0001" + PASSWORD))),
                message(40, 1, accessSpec("2000000020FFFFFFFF0020" + PASSWORD, "")),
                message(40, 1, "00CFFFFF" + PASSWORD),
                message(54, 1, SUCCESS + accessSpec(anyTag, parameter(343, "0001" + PASSWORD))),
                message(1023, 1, "000000A105" + PASSWORD),
                report(entry(SGTIN, parameter(349, "00%04X0002".formatted(TagOperationIds.of(5, true)) + PASSWORD))),
                report(entry(SGTIN, parameter(349, "0000010002" + PASSWORD))),
                report(entry(SGTIN, "FF" + parameter(349, "0000010002" + PASSWORD))));
    }

    @ParameterizedTest
    @MethodSource("messagesWithPasswords")
    void everyPasswordIsMaskedAndTheHeaderIsNot(String message) {
        assertThat(masked(message)).doesNotContain("C0FF", "EE42").startsWith(message.substring(0, 20));
    }

    @Test
    void otherTagDataIsNotMasked() {
        String write = message(40, 1, accessSpec("60000000000000", parameter(342, "000100000000C000000001BEEF")));
        String read = report(entry(SGTIN, parameter(349, "00%04X0001BEEF".formatted(TagOperationIds.of(5, false)))));

        assertThat(masked(write)).endsWith("0001********C000000001BEEF");
        assertThat(masked(read)).isEqualTo(read);
    }

    private String masked(String message) {
        StringBuilder text = new StringBuilder(message);
        codec.findSecrets(Hex.parse(message), true).stream().forEach(at -> text.replace(2 * at, 2 * at + 2, "**"));
        return text.toString();
    }
}
