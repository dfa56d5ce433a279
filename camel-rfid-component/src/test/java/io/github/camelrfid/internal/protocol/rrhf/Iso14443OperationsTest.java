package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.RrhfFixture.FACTORY_KEY;
import static io.github.camelrfid.internal.protocol.rrhf.RrhfFixture.NTAG;
import static io.github.camelrfid.internal.protocol.rrhf.RrhfFixture.bytes;
import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.SmartCard;
import io.github.camelrfid.simulator.Ultralight;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Iso14443OperationsTest {
    private static final String KEY_A = "A0A1A2A3A4A5";
    private static final String KEY_B = "B0B1B2B3B4B5";
    private static final String NEW_KEYS = "'newKeyASecret':'" + KEY_A + "','newKeyBSecret':'" + KEY_B + "'";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfFixture rrhf = new RrhfFixture();
    private final RrhfReader reader =
            rrhf.reader.variants(Variant.AUTHENTICATES_ONE_ACCESS, Variant.MISSES_EVERY_SECOND_CARD_INVENTORY);
    private OperationClient client;

    @BeforeEach
    void open() {
        client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    @AfterEach
    void noOtherTagHasChanged() {
        rrhf.assertOtherTagsUnchanged();
    }

    @Test
    void sakDeterminesTheKindForEveryUidLength() {
        Map<SimulatedTag, String> kinds = Map.of(
                rrhf.card,
                "mifareClassic1k",
                rrhf.ntag,
                "ultralight",
                MifareClassic.of1k("04000000000001"),
                "mifareClassic1k",
                MifareClassic.of4k("04000000000000000002"),
                "mifareClassic4k",
                SmartCard.of("08000003"),
                "other");
        reader.remove(rrhf.card, rrhf.ntag);
        kinds.keySet().forEach(reader::add);

        kinds.forEach((card, kind) -> assertThat(client.call("getCardInfo", "{'tagId':'%s'}", card.id()))
                .containsEntry("kind", kind));
        assertThatThrownBy(() -> client.call("read", "{'tagId':'08000003','count':1}"))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("cannot access the memory of this kind of card");
    }

    @Test
    void largeSectorOfA4kCardWithALongUidIsAccessedWithKeyB() {
        MifareClassic card = MifareClassic.of4k("04000000000001").keys(39, KEY_A, "787788", KEY_B);
        reader.add(card);
        String keyed = "'tagId':'%s','keyType':'b','mifareKeySecret':'" + KEY_B + "','offset':240";

        client.call("write", "{" + keyed + ",'data':'%s'}", card.id(), bytes(15 * 16));

        assertThat(card.memory(240, 15)).isEqualTo(bytes(15 * 16));
        assertThat(client.call("read", "{" + keyed + ",'count':15}", card.id())).containsEntry("data", bytes(15 * 16));
    }

    @Test
    void aReadAcrossSectorsShowsKeysOnlyWhereTheUriAllows() {
        rrhf.card.keys(1, FACTORY_KEY, "FF0780", KEY_B).memory(8, bytes(16));
        String request = "{'tagId':'%s','offset':7,'count':2}";

        assertThat(client.call("read", request, CARD_UID))
                .containsEntry("data", "000000000000FF078069000000000000" + bytes(16))
                .containsEntry("keysHiddenIn", List.of(7));
        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?revealSecrets=true")
                        .call("read", request, CARD_UID))
                .containsEntry("data", "000000000000FF078069" + KEY_B + bytes(16));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            E3580128       | 5   | 48 |         | block 7, a sector trailer
            E3580128       | 3   | 16 |         | setSectorKeys
            E3580128       | 0   | 16 |         | read-only
            E3580128       | 64  | 16 |         | the last block is 63
            E3580128       | 4   | 4  |         | A block has 16 bytes
            04A1B2C3D4E580 | 3   | 8  |         | writeOneWayPage
            04A1B2C3D4E580 | 2   | 4  |         | one-way bits
            04A1B2C3D4E580 | 14  | 12 |         | set 'chip' to
            04A1B2C3D4E580 | 38  | 12 | ntag213 | writeOneWayPage
            04A1B2C3D4E580 | 38  | 12 | ntag215 | The card is a smaller chip
            """)
    void writeOutsideUserMemoryIsRejectedBeforeAnyChange(
            String tagId, int offset, int size, String chip, String fault) {
        String request = "{'tagId':'%s','offset':%d,'data':'%s','chip':'%s'}";

        assertThatThrownBy(() -> client.call(
                        "write", request, tagId, offset, bytes(size), requireNonNullElse(chip, "ultralight")))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(fault);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aNamedChipIsWrittenAndReadToTheEndOfItsUserMemory() {
        Ultralight large = Ultralight.ntag216("04000000000216");
        reader.add(large);
        String named = "'tagId':'%s','chip':'NTAG216','offset':4";

        client.call("write", "{" + named + ",'data':'%s'}", large.id(), bytes(888));

        assertThat(large.memory(4, 223)).isEqualTo(bytes(888) + "000000BD");
        assertThat(client.call("read", "{" + named + ",'count':222}", large.id()))
                .containsEntry("data", bytes(888));
    }

    @Test
    void readNeverWrapsAroundTheEndOfAnUltralight() {
        Ultralight small = Ultralight.of("04000000000016");
        reader.add(small);

        for (String chip : List.of("ultralight", "ntag210", "ntag213")) {
            assertThatThrownBy(() ->
                            client.call("read", "{'tagId':'%s','offset':14,'count':4,'chip':'%s'}", small.id(), chip))
                    .isInstanceOf(InvalidRequestException.class);
        }
    }

    @Test
    void aWrongKeyIsARefusalAndAnAbsentCardIsNotFound() {
        rrhf.card.keys(1, KEY_A, KEY_B);
        String write = "{'tagId':'%s','offset':4,'data':'" + bytes(16) + "'}";

        assertThatThrownBy(() -> client.call("write", write, CARD_UID))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("check mifareKeySecret")
                .hasMessageNotContaining("may have been written");
        assertThatThrownBy(() -> client.call("write", write, "E3580129")).isInstanceOf(TagNotFoundException.class);
        assertThat(reader.changes()).isEmpty();

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?mifareKeySecret=" + KEY_A)
                .call("write", write, CARD_UID);
        assertThat(rrhf.card.memory(4, 1)).isEqualTo(bytes(16));
    }

    @ParameterizedTest
    @CsvSource({"E3580128, 48", "04A1B2C3D4E580, 12"})
    void aCardThatLeavesAtAnyStepIsNeverReplacedByAnother(String tagId, int size) {
        SimulatedTag card = tagId.equals(CARD_UID) ? rrhf.card : rrhf.ntag;
        String write = "{'tagId':'%s','offset':4,'data':'%s'}";
        client.call("info");
        reader.clearRequests();
        client.call("write", write, tagId, bytes(size));
        int steps = reader.requests().size();
        AtomicInteger left = new AtomicInteger();
        reader.onRequest(request -> {
            if (left.decrementAndGet() == 0) {
                reader.remove(card);
            }
        });

        for (int step = 1; step <= steps; step++) {
            left.set(step);
            assertThatThrownBy(() -> client.call("write", write, tagId, bytes(size)))
                    .isInstanceOfAny(TagNotFoundException.class, VerificationFailedException.class);
            reader.add(card);
        }
    }

    @Test
    void withoutSelectByUidOnlyTheCardFoundByInventoryCanBeWritten() {
        reader.clear()
                .add(rrhf.ntag, rrhf.otherNtag)
                .inject(Fault.refuse().on(0x2F02).always());
        String write = "{'tagId':'%s','offset':4,'data':'%s'}";

        client.call("write", write, NTAG, bytes(8));

        assertThat(rrhf.ntag.memory(4, 2)).isEqualTo(bytes(8));
        assertThatThrownBy(() -> client.call("write", write, rrhf.otherNtag.id(), bytes(8)))
                .isInstanceOf(TagNotFoundException.class);
        assertThat(reader.changes()).hasSize(2);
    }

    @Test
    void wakeUpIsRetriedAfterATruncatedReply() {
        reader.inject(Fault.truncate().on(0x2002));

        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=1s")
                        .call("getCardInfo", "{'tagId':'%s'}", CARD_UID))
                .containsEntry("sak", "08");
    }

    @Test
    void selectionStepsReturnNamedValues() {
        reader.clear().add(rrhf.ntag);
        client.call("haltCard", "{'tagId':'%s'}", NTAG);
        assertThatThrownBy(() -> client.call("requestCards")).isInstanceOf(TagNotFoundException.class);

        assertThat(client.call("wakeCards")).isEqualTo(Map.of("atqa", "4400", "uidBytes", 7));
        assertThat(client.call("getUidPart")).isEqualTo(Map.of("uidPart", "8804A1B2"));
        assertThat(client.call("selectUidPart", "{'uidPart':'8804A1B2'}"))
                .isEqualTo(Map.of("sak", "04", "uidComplete", false));
        assertThat(client.call("selectUidPart", "{'level':2,'uidPart':'C3D4E580'}"))
                .containsEntry("kind", "ultralight");
    }

    @Test
    void newKeysKeepTheAccessBitsUnlessThoseAreGiven() {
        assertThat(client.call("setSectorKeys", "{'tagId':'%s','sector':1,%s}", CARD_UID, NEW_KEYS))
                .isEqualTo(Map.of("tagId", CARD_UID, "accessBits", "FF0780", "verified", true));
        client.call("setSectorKeys", "{'tagId':'%s','sector':15,%s,'accessBits':'787788C1'}", CARD_UID, NEW_KEYS);

        assertThat(rrhf.card.memory(7, 1)).isEqualTo(KEY_A + "FF078069" + KEY_B);
        assertThat(rrhf.card.memory(63, 1)).isEqualTo(KEY_A + "787788C1" + KEY_B);
        client.call(
                "checkSectorKey", "{'tagId':'%s','sector':15,'keyType':'B','mifareKeySecret':'%s'}", CARD_UID, KEY_B);
    }

    @Test
    void oneWrongBitInTheAccessBitsIsRefusedBeforeAnythingIsSent() {
        for (int bit = 0; bit < 24; bit++) {
            String request = "{'tagId':'%s','sector':1,%s,'accessBits':'%06X'}"
                    .formatted(CARD_UID, NEW_KEYS, 0x787788 ^ (1 << bit));
            assertThatThrownBy(() -> client.call("setSectorKeys", request))
                    .isInstanceOf(InvalidRequestException.class)
                    .hasMessageContaining("would lock the sector permanently");
        }
        assertThat(RrhfFixture.codes(reader.requests())).isSubsetOf(0xF000);
    }

    /**
     * Each row is one of the eight access conditions of a Mifare Classic sector trailer. Column 1 has the access bits
     * in hex. Column 2 says which key (A or B) may change the keys. Column 3 says which key may change the keys and the
     * access bits together. "-" means neither key.
     */
    @ParameterizedTest
    @CsvSource({
        "FF0F00, A, -",
        "FF0780, A, A",
        "7F0F08, -, -",
        "7F0788, B, B",
        "F78F00, B, -",
        "F78780, -, -",
        "778F08, -, -",
        "778788, -, -"
    })
    void aTrailerIsWrittenOnlyIfTheKeyMayWriteAllThatChanges(String before, String changesKeys, String changesAll) {
        for (String keyType : List.of("A", "B")) {
            for (String after : List.of(before, "787788")) {
                rrhf.card.keys(1, FACTORY_KEY, before, FACTORY_KEY);
                reader.clearRequests();
                boolean allowed = keyType.equals(after.equals(before) ? changesKeys : changesAll);

                Throwable failure = catchThrowable(() -> client.call(
                        "setSectorKeys",
                        "{'tagId':'%s','sector':1,%s,'keyType':'%s','accessBits':'%s'}",
                        CARD_UID,
                        NEW_KEYS,
                        keyType,
                        after));

                if (allowed) {
                    assertThat(failure).isNull();
                    assertThat(rrhf.card.memory(7, 1)).isEqualTo(KEY_A + after + "69" + KEY_B);
                } else {
                    assertThat(failure).isInstanceOf(RefusedException.class);
                    assertThat(reader.changes()).isEmpty();
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            2103 | write           | 'tagId':'E3580128','offset':4,'data':'0102030405060708090A0B0C0D0E0F10'
            2103 | setSectorKeys   | 'tagId':'E3580128','sector':1,'newKeyASecret':'A0A1A2A3A4A5','newKeyBSecret':'FFFFFFFFFFFF'
            2103 | setSectorKeys   | 'tagId':'E3580128','sector':1,'newKeyASecret':'FFFFFFFFFFFF','newKeyBSecret':'A0A1A2A3A4A5'
            2202 | write           | 'tagId':'04A1B2C3D4E580','offset':4,'data':'01020304'
            2202 | permalock       | 'tagId':'04A1B2C3D4E580','offset':4
            2202 | writeOneWayPage | 'tagId':'04A1B2C3D4E580','page':3,'data':'01020304'
            2202 | writeOneWayPage | 'tagId':'04A1B2C3D4E580','page':40,'data':'01000000','chip':'ntag213'
            2202 | writeOneWayPage | 'tagId':'04A1B2C3D4E580','page':41,'data':'000000FF','chip':'ntag213'
            """)
    void acknowledgedButUnappliedChangeFailsVerification(String code, String operation, String arguments) {
        reader.inject(Fault.forgetWrite().on(Integer.parseInt(code, 16)));

        assertThatThrownBy(() -> client.call(operation, "{" + arguments + "}"))
                .isInstanceOf(VerificationFailedException.class);
        assertThat(reader.changes()).hasSize(1);
        assertThat(client.call(operation, "{" + arguments + "}")).containsEntry("verified", true);
    }

    @Test
    void permalockSetsLockBitsAndALaterWriteIsRefusedBeforeAnyChange() {
        client.call("permalock", "{'tagId':'%s','offset':7,'count':2}", NTAG);
        client.call("permalock", "{'tagId':'%s','offset':8}", NTAG);

        assertThat(rrhf.ntag.memory(2, 1)).endsWith("8001");
        assertThatThrownBy(() -> client.call("write", "{'tagId':'%s','offset':4,'data':'%s'}", NTAG, bytes(16)))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("page 7 is permanently locked");
        assertThat(reader.changes()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            permalock       | 'tagId':'E3580128','offset':4                         | setSectorKeys
            permalock       | 'tagId':'04A1B2C3D4E580','offset':15,'count':2        | pages 3 to 15
            writeOneWayPage | 'tagId':'04A1B2C3D4E580','page':4,'data':'01020304'   | use the operation write
            writeOneWayPage | 'tagId':'04A1B2C3D4E580','page':40,'data':'01020304'  | must be 2 or 3 when 'chip' is ultralight
            writeOneWayPage | 'tagId':'04A1B2C3D4E580','page':40,'data':'01020304','chip':'ntag212' | is a larger chip
            writeOneWayPage | 'tagId':'E3580128','page':3,'data':'01020304'         | of the kind mifareClassic1k
            setSectorKeys   | 'tagId':'04A1B2C3D4E580','sector':1,%1$s              | must name a Mifare Classic
            setSectorKeys   | 'tagId':'E3580128','sector':16,%1$s                   | has no 'sector' 16
            registerCard    | 'tagId':'E3580128','block':7,'data':'%2$s',%1$s       | must be a data block
            registerCard    | 'tagId':'E3580128','block':4,'data':'%2$s',%1$s       | the card 11223344 is also in the field
            raw             | 'code':'0x2102','data':'07'                           | needs revealSecrets=true
            raw             | 'code':'0x2103','data':'04%2$s'                       | needs allowUnaddressed=true
            raw             | 'code':'0x2202','data':'04%2$s'                       | needs allowUnaddressed=true
            raw             | 'code':'0xF025'                                       | needs allowUnaddressed=true
            """)
    void invalidRequestChangesNothingAndStatesTheReason(String operation, String arguments, String fault) {
        assertThatThrownBy(() -> client.call(operation, "{" + arguments + "}", NEW_KEYS, bytes(16)))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(fault);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void registerCardIsRejectedIfTwoCardsAnswerAlternately() {
        reader.clear().add(rrhf.card, rrhf.otherCard);
        reader.onRequest(request -> {
            if (request.code() == 0x2F01 && reader.requests(0x2F01).size() > 2) {
                reader.remove(rrhf.card);
                reader.add(rrhf.card);
            }
        });

        assertThatThrownBy(() -> client.call(
                        "registerCard", "{'tagId':'%s','block':5,'data':'%s',%s}", CARD_UID, bytes(16), NEW_KEYS))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("the card 11223344 is also in the field");
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aRegisteredCardPassesTheReadersFilter() {
        reader.clear().add(rrhf.card, rrhf.otherCard);
        String rights = "'keysChangedBy':'B','dataWrittenBy':'B'";
        client.call(
                "registerCard", "{'tagId':'%s','block':5,'data':'%s',%s,%s}", CARD_UID, bytes(16), NEW_KEYS, rights);
        assertThat(rrhf.card.memory(5, 3)).isEqualTo(bytes(16) + "00".repeat(16) + KEY_A + "78778869" + KEY_B);

        client.call(
                "setConfig",
                "{'autoInventory':{'iso14443a':true,'filter':{'enabled':true,'block':5,'mifareKeySecret':'%s','data':'%s'}}}",
                KEY_A,
                bytes(16));
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?source=push");

        collector.awaitAtLeast(3);
        assertThat(collector.tagIds()).containsOnly(CARD_UID);
    }
}
