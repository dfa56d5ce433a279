package io.github.camelrfid.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.protocol.mm.MmProtocol;
import io.github.camelrfid.internal.reader.field.FieldValues;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class OrderedReplyMatcherTest {
    private static final int INVENTORY = 0x20;
    private static final int READ = 0x21;

    private final ProtocolCodec codec = new MmProtocol().codec(FieldValues.NONE);
    private final ReplyMatcher matcher = codec.newReplyMatcher();

    private Request send(Request request) {
        matcher.add(request);
        return request;
    }

    private Request sendProbeBefore(int code) {
        return send(matcher.chooseProbe(code).with(Request.Trait.PROBE));
    }

    private static Frame reply(int code, int dataBytes) {
        return new Frame(1, code, 0, new byte[dataBytes], new byte[0]);
    }

    @Test
    void aLateReplyBelongsToTheOldRequestAndNotToTheProbe() {
        Request timedOut = send(Request.of(READ));
        assertThat(matcher.needsProbeBefore(READ)).isTrue();
        Request probe = sendProbeBefore(READ);

        assertThat(matcher.match(reply(READ, 0))).isSameAs(timedOut);
        assertThat(matcher.match(reply(probe.code(), 0))).isSameAs(probe);
        assertThat(matcher.needsProbeBefore(READ)).isFalse();
    }

    @Test
    void anAnsweredProbeShowsThatEarlierRepliesWillNotCome() {
        send(Request.of(READ));
        matcher.match(reply(sendProbeBefore(READ).code(), 0));

        assertThat(matcher.hasUnanswered()).isFalse();
        assertThat(matcher.match(reply(READ, 0))).isNull();
    }

    @Test
    void aRequestStaysUnansweredUntilTheLastFrameOfItsReply() {
        Request inventory = send(Request.of(INVENTORY));

        assertThat(matcher.match(reply(INVENTORY, 16))).isSameAs(inventory);
        assertThat(matcher.hasUnanswered()).isTrue();
        assertThat(matcher.match(reply(INVENTORY, 2))).isSameAs(inventory);
        assertThat(matcher.hasUnanswered()).isFalse();
    }

    @Test
    void probesRotateAndNeverShareTheCodeOfTheUnansweredRequest() {
        int code = codec.probes().get(0).code();
        send(Request.of(code));

        Set<Integer> chosen = new HashSet<>();
        for (int n = 0; n < 100; n++) {
            chosen.add(sendProbeBefore(code).code());
        }

        assertThat(chosen).hasSize(2).doesNotContain(code);
        assertThat(matcher.hasUnanswered())
                .as("the request is not evicted by probes")
                .isTrue();
    }

    @Test
    void anUnansweredProbeDelaysOnlyACommandWithItsOwnCode() {
        Request probe = sendProbeBefore(Frame.NONE);

        assertThat(matcher.hasUnanswered()).isFalse();
        assertThat(matcher.needsProbeBefore(READ)).isFalse();
        assertThat(matcher.needsProbeBefore(probe.code())).isTrue();
    }
}
