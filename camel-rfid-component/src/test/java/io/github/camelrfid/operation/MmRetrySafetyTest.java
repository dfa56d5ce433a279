package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.MmFrames;
import io.github.camelrfid.testing.OperationClient;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Checks that the mm driver's retries and trial reads never change the wrong tag or return a wrong result. A trial read
 * is a read that the driver sends before an operation, to check which tag answers.
 */
class MmRetrySafetyTest {
    private static final int READ = 0x21;
    private static final int GET_MATCH = 0x2C;
    private static final int PAUSE = 0x34;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag tag = Gen2Tag.of(SGTIN);
    private final MmReader reader = new MmReader();

    private OperationClient connect() {
        return OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    @Test
    void aWriteStopsWhenAnotherTagAnswersItsReadBack() {
        Gen2Tag bystander = Gen2Tag.of(OTHER_EPC);
        String bystanderBefore = UhfProtocolFixture.stateOf(bystander);
        reader.add(tag, bystander);
        // Simulate a reader that switches to the wrong tag when the driver starts to read back what it wrote. The
        // bystander tag answers the first two read commands, and the target tag answers the later ones. Once the
        // read-back has begun, any command other than a read reaches the bystander.
        reader.onRequest(request -> {
            int reads = reader.requests(READ).size();
            if (request.code() == READ || reads > 0) {
                boolean targetAnswers = request.code() == READ && reads > 1;
                reader.setting(GET_MATCH, "020C" + (targetAnswers ? SGTIN : OTHER_EPC));
            }
        });

        assertThatThrownBy(() -> connect()
                        .call(
                                "write",
                                "{'tagId':'%s','bank':'user','data':'%s'}",
                                SGTIN,
                                UhfProtocolFixture.distinctWords(40)))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining(OTHER_EPC + " answered in its place");
        assertThat(UhfProtocolFixture.stateOf(bystander)).isEqualTo(bystanderBefore);
    }

    @Test
    void aDuplicateReplyToATrialReadIsNotReturnedAsData() {
        reader.add(tag.xpc("0080"));
        OperationClient client = connect();
        client.call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", SGTIN);
        reader.clearRequests();
        // The driver starts with three trial reads, to confirm that the right tag answers. When the next request
        // arrives, send the reply to the third trial read a second time.
        AtomicInteger requestsSinceLastTrial = new AtomicInteger();
        reader.onRequest(request -> {
            if (reader.requests(READ).size() >= 3 && requestsSinceLastTrial.incrementAndGet() == 1) {
                reader.send(MmFrames.withChecksum("CCFFFF210013003A000080" + SGTIN + "3200"));
            }
        });

        assertThatThrownBy(() -> client.call("read", "{'tagId':'%s','bank':'user','count':1}", SGTIN))
                .isInstanceOf(ReaderUnavailableException.class);
    }

    @Test
    void aPendingResumeDoesNotUndoPauseReading() {
        reader.add(tag).readContinuously(true);
        OperationClient client = connect();
        // Pause and resume have the same command code. Let the first such command pass: it pauses the reader for the
        // read below. Then refuse four attempts to resume: two after the read, and two before the next operation.
        reader.inject(Fault.refuse().on(PAUSE).after(1).times(4));
        client.call("read", "{'tagId':'%s','bank':'user','count':1}", SGTIN);

        client.call("pauseReading");
        client.call("info");

        assertThat(reader.isPaused()).isTrue();
    }
}
