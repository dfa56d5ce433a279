package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An mm reader can add data from a tag's memory bank to each read. This class tests which reader settings make the
 * component report that data as the tag's TID.
 */
class MmTidTest {
    private static final String EXTRA_DATA =
            "{'pushContent':'epcAndData','extraData':{'bank':'%s','offset':%d,'count':2,'order':'epcTid'}}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final Gen2Tag tag =
            Gen2Tag.of(SGTIN).memory(Gen2Tag.Bank.TID, 0, "E280E894E000").memory(Gen2Tag.Bank.USER, 0, "E280E894");
    private final MmReader reader = new MmReader().add(tag);
    private String uri;
    private OperationClient client;

    @BeforeEach
    void connect() {
        uri = fixture.serveTcp(reader);
        client = OperationClient.allowingAll(fixture, uri);
    }

    @ParameterizedTest
    @CsvSource({
        "inventory, tid, 0, E280E894, E280E894",
        "push, tid, 0, E280E894, E280E894",
        "inventory, tid, 1, E894E000,",
        "inventory, user, 0, E280E894,",
        "push, user, 0, E280E894,"
    })
    void onlyTheStartOfTheTidBankIsATid(String source, String bank, int offset, String data, String tid) {
        client.call("setConfig", EXTRA_DATA, bank, offset);
        client.call("setConfig", "{'workMode':'%s'}", source.equals("push") ? "active" : "command");

        TagEvent read = fixture.consume(uri + "?source=" + source).awaitFirst(SGTIN);

        assertThat(read.data()).isEqualTo(data);
        assertThat(read.tid()).isEqualTo(tid);
    }

    @Test
    void aReaderThatWasAlreadyPushingIsAskedWhatItsReadsContain() {
        client.call("setConfig", EXTRA_DATA, "tid", 0);
        client.call("setConfig", "{'workMode':'active'}");

        fixture.consume(fixture.serveTcp(reader) + "?source=push")
                .awaitFirst(TagEvent.class, read -> "E280E894".equals(read.tid()));
    }

    @Test
    void theFirstPollOfANewConnectionHasTheTid() {
        client.call("setConfig", EXTRA_DATA, "tid", 0);

        assertThat(fixture.consume(fixture.serveTcp(reader) + "?emit=presence")
                        .awaitFirst(SGTIN)
                        .tid())
                .isEqualTo("E280E894");
    }

    @ParameterizedTest
    @ValueSource(strings = {"inventory", "push"})
    void readTidNamesTheMissingSettingAndWorksOnceItIsSet(String source) {
        client.call("setConfig", "{'workMode':'%s'}", source.equals("push") ? "active" : "command");
        EventCollector reads = fixture.consume(uri + "?readTid=true&source=" + source);
        awaitUntil(() ->
                !fixture.logs().containing("is not configured to send TIDs").isEmpty()
                        || fixture.reportedFailures().toString().contains("is not configured to send TIDs"));

        client.call("setConfig", EXTRA_DATA, "tid", 0);

        reads.awaitFirst(TagEvent.class, read -> "E280E894".equals(read.tid()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "rrhf"})
    void aProtocolWithoutTidsRefusesReadTid(String protocol) {
        assertThatThrownBy(() -> fixture.consume("rfid:" + protocol + ":sim?readTid=true"))
                .hasStackTraceContaining("readTid does not apply to the protocol " + protocol);
    }

    @Test
    void anEventWithATidStillNamesItsTagByTheEpcAndTheArgumentTidIsRejected() {
        client.call("setConfig", EXTRA_DATA, "tid", 0);
        TagEvent event = fixture.consume(uri).awaitFirst(SGTIN);
        OperationClient writer = new OperationClient(fixture, uri + "?operation=write&arg.bank=user&arg.data=CAFE");

        assertThat(List.of(event, event.toJson()))
                .allSatisfy(body -> assertThat(writer.send(null, body)).containsOnlyKeys("tagId", "words", "verified"));
        assertThatThrownBy(() -> writer.call("write", "{'tagId':'%s','tid':'E280E894'}", SGTIN))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("'tid'");
    }
}
