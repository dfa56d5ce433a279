package io.github.camelrfid.cli.command.commission;

import static io.github.camelrfid.cli.CliRun.PASSWORD;
import static io.github.camelrfid.cli.CliRun.awaitUntil;
import static io.github.camelrfid.cli.CliRun.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.camel.OperationClient;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class CommissionCommandTest {
    private static final String FACTORY_EPC = "E20000000000000000000000";

    @TempDir
    Path folder;

    private SimulatedReader reader = Simulator.mm("bench").clear();
    private int rows = 2;

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    private static String tid(int number) {
        return "E2806894200000000000%04X".formatted(number);
    }

    private static Gen2Tag blank(int number) {
        return Gen2Tag.of(FACTORY_EPC).memory(Bank.TID, 0, tid(number));
    }

    private static String epc(int serial) {
        return "3034257BF7194E40%08X".formatted(serial);
    }

    private static String epcOf(Gen2Tag tag) {
        return tag.memory(Bank.EPC, 2, 6);
    }

    private Path journal() {
        return folder.resolve("done.jsonl");
    }

    private CliRun start(String... options) throws IOException {
        return startWith(
                IntStream.rangeClosed(1, rows)
                        .mapToObj(n -> "80614141123458," + n + "\n")
                        .collect(joining()),
                options);
    }

    private CliRun startWith(String items, String... options) throws IOException {
        Path file = Files.writeString(folder.resolve("items.csv"), "gtin,serial\n" + items);
        Stream<String> arguments = Stream.of(
                "commission",
                "rfid:" + reader.protocol() + ":sim:bench?timeout=500ms",
                "--file",
                file.toString(),
                "--prefix-length",
                "7",
                "--journal",
                journal().toString());
        return CliRun.start(Stream.concat(arguments, Stream.of(options)).toArray(String[]::new));
    }

    /**
     * Replaces the tags in the reader's field with the given tags, and waits until {@code rfid commission} has printed
     * the text.
     */
    private void present(CliRun run, String text, Gen2Tag... tags) {
        int printed = run.err().length();
        reader.clear().add(tags);
        try {
            awaitUntil(() -> run.err().substring(printed).contains(text) || run.hasEnded());
        } finally {
            assertThat(run.err().substring(printed)).contains(text);
        }
    }

    private List<Object> journaled(String field) throws IOException {
        return Files.readAllLines(journal()).stream()
                .map(line -> Json.readObject(line).get(field))
                .toList();
    }

    /**
     * Returns the line that {@code rfid commission} leaves in its journal file if it is killed while it writes the
     * first EPC to the given tag.
     */
    private static String writingLine(int tag) {
        return json("{'row':2,'tid':'%s','tagId':'%s','status':'writing','previousTagId':'%s'}\n")
                .formatted(tid(tag), epc(1), FACTORY_EPC);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mm", "soh", "llrp"})
    void eachRowGoesOntoOneTagAndOnlyWhileThatTagIsAlone(String protocol) throws IOException {
        reader = Simulator.reader(protocol, "bench").clear();
        Gen2Tag first = blank(1);
        Gen2Tag second = blank(2);
        try (CliRun run = start()) {
            present(run, "more than one tag", first, second);
            assertThat(journal()).isEmptyFile();
            present(run, "Row 2 is done", first);
            present(run, "more than one tag", first, second);
            present(run, "Row 3 is done", second);

            assertThat(run.status()).isZero();
            assertThat(run.fieldValues("tid")).containsExactly(tid(1), tid(2));
        }
        assertThat(List.of(epcOf(first), epcOf(second))).containsExactly(epc(1), epc(2));
        assertThat(journaled("status")).containsExactly("writing", "written", "done", "writing", "written", "done");
        assertThat(journaled("row")).containsExactly(2, 2, 2, 3, 3, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            80614141123458,1 | is a duplicate of row 2
            80614141123459,2 | wrong check digit
            8.06141E+13,2    | scientific notation
            """)
    void aBadRowStopsTheJobBeforeItConnects(String row, String reason) throws IOException {
        reader.add(blank(1));
        CliRun run = startWith("80614141123458,1\n" + row);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Row 3: ", reason);
        assertThat(reader.totalLinks()).isZero();
        assertThat(journal()).doesNotExist();
    }

    @Test
    void aColumnOfRoundedNumbersAndAnOversizedFileAreRefused() throws IOException {
        CliRun rounded = startWith("80614141123458,12345678901234500\n80614141123458,12345678901234600\n");
        assertThat(rounded.status()).isEqualTo(2);
        assertThat(rounded.err()).contains("may have rounded");

        CliRun oversized = startWith("1,1\n".repeat(CommissionPlan.MAX_ROWS + 1));
        assertThat(oversized.status()).isEqualTo(2);
        assertThat(oversized.err()).contains("more than 100000 rows");
    }

    @Test
    void aDryRunPrintsThePlanAndTouchesNothing() throws IOException {
        Files.writeString(journal(), writingLine(1) + "{\"row\":2,\"ti");
        CliRun run = start("--dry-run");

        assertThat(run.status()).isZero();
        assertThat(run.fieldValues("tagId")).containsExactly(epc(1), epc(2));
        assertThat(run.fieldValues("status")).containsExactly("interrupted", "planned");
        assertThat(reader.totalLinks()).isZero();
        assertThat(journal()).content().endsWith("\"ti");
    }

    @Test
    void commissionedTagsAreNotRewritten() throws IOException {
        Gen2Tag foreign = Gen2Tag.of(epc(99)).memory(Bank.TID, 0, tid(9));
        Gen2Tag first = blank(1);
        try (CliRun run = start()) {
            present(run, "already has the EPC", foreign);
            present(run, "Row 2 is done", first);
        }
        try (CliRun run = start("--overwrite")) {
            present(run, "Put one tag on the reader for row 3");
            present(run, "This tag is commissioned", first);
            present(run, "Put one tag on the reader for row 3");
            present(run, "This tag is commissioned", blank(1));
            assertThat(epcOf(foreign)).isEqualTo(epc(99));
            present(run, "Row 3 is done", foreign);
            assertThat(run.status()).isZero();
        }
        assertThat(List.of(epcOf(first), epcOf(foreign))).containsExactly(epc(1), epc(2));
    }

    @ParameterizedTest
    @CsvSource({
        "3005FB63AC1F3681EC880468, Row 2 is done",
        "300000000000000000000017, Row 2 is done",
        "000000000000000000000000, Row 2 is done",
        "41535345542D303031370000, already has the EPC 41535345542D303031370000"
    })
    void aFactoryEpcCountsAsBlankAndATextDoesNot(String id, String message) throws IOException {
        try (CliRun run = start()) {
            present(run, message, blank(1).memory(Bank.EPC, 2, id));
        }
    }

    @Test
    void aTagThatIsDoneIsNotRewrittenForAnEarlierRowThatWasLost() throws IOException {
        String done = writingLine(1).replace("writing", "done").replace(epc(1), epc(0));
        Files.writeString(journal(), writingLine(1) + done);
        try (CliRun run = start()) {
            present(run, "This tag is commissioned", blank(1).memory(Bank.EPC, 2, epc(0)));
        }
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void lostRepliesToTheFirstInventoryDoNotEndTheJob() throws IOException {
        rows = 1;
        reader.add(blank(1)).inject(Fault.drop().on(0x20).times(2));

        assertThat(start().status()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {FACTORY_EPC, "3034257BF719000000000000", "3034257BF7194E4000000001"})
    void anInterruptedRowIsSettledByReadingItsTag(String epcAfterTheKill) throws IOException {
        rows = 1;
        Files.writeString(journal(), writingLine(1) + "{\"row\":2,\"ti");
        Gen2Tag tag = blank(1).memory(Bank.EPC, 2, epcAfterTheKill);
        reader.add(tag);

        assertThat(start().status()).isZero();
        assertThat(epcOf(tag)).isEqualTo(epc(1));
        assertThat(reader.changes()).hasSize(epcAfterTheKill.equals(epc(1)) ? 0 : 1);
        assertThat(journaled("status")).containsOnlyOnce("done");
    }

    @Test
    void theEpcOfATagThatIsGoneIsNeverReused() throws IOException {
        Files.writeString(journal(), writingLine(1));
        Gen2Tag next = blank(2);
        reader.add(next);
        CliRun run = start();

        assertThat(run.status()).isEqualTo(1);
        assertThat(epcOf(next)).isEqualTo(epc(2));
        assertThat(journaled("status")).containsExactly("writing", "lost", "writing", "written", "done");

        reader.clear().add(blank(3));
        assertThat(start().status()).isEqualTo(1);
        assertThat(reader.changes()).hasSize(1);

        reader.clear().add(blank(1));
        assertThat(start().status()).isZero();
    }

    @Test
    void theJobEndsWhenTheLastInterruptedTagDoesNotComeBack() throws Exception {
        Files.writeString(journal(), writingLine(1));
        AtomicLong nanos = new AtomicLong();
        CliConsole console = new CliConsole(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                OutputStream.nullOutputStream(),
                CliRun.FakeTerminal.NONE);
        try (CamelRuntime camel = new CamelRuntime();
                OperationClient client = OperationClient.readOnly(camel.resolve("rfid:mm:sim:bench"));
                CommissionJournal journal = CommissionJournal.open(journal())) {
            CommissionJob job = new CommissionJob(
                    new CommissionPlan(Map.of(TagId.of(epc(1)), 2L)),
                    journal,
                    new TagProgrammer(client, false),
                    new CommissionJob.Settings(new TagPasswordsAndLocks(Map.of(), List.of()), false),
                    console,
                    () -> nanos.addAndGet(CommissionJob.FINAL_WAIT.toNanos() / 3));

            assertThat(job.run(console.shutdown())).isEqualTo(1);
        }
        assertThat(journaled("status")).containsExactly("writing", "lost");
    }

    @Test
    void anEpcThatWasSeenOnAnotherTagIsNotWrittenAgain() throws IOException {
        Files.writeString(journal(), writingLine(1));
        Gen2Tag intended = blank(1);
        try (CliRun run = start()) {
            present(run, "more than one tag", intended, blank(2).memory(Bank.EPC, 2, epc(1)));
            present(run, "Row 3 is done", intended);
        }
        assertThat(epcOf(intended)).isEqualTo(epc(2));
    }

    @Test
    void aTagThatRefusesItsEpcIsSetAsideAndItsRowGoesToTheNextTag() throws IOException {
        rows = 1;
        Gen2Tag good = blank(2);
        try (CliRun run = start()) {
            present(run, "keeps failing", blank(1).lock(Area.EPC, Lock.LOCKED_FOR_EVER));
            present(run, "Row 2 is done", good);
            assertThat(run.status()).isZero();
        }
        assertThat(epcOf(good)).isEqualTo(epc(1));
    }

    @Test
    void tagsWithoutASerialInTheirTidAreCommissionedToo() throws IOException {
        try (CliRun run = start()) {
            present(
                    run,
                    "Row 2 is done",
                    Gen2Tag.of(FACTORY_EPC).size(Bank.TID, 2).memory(Bank.TID, 0, "E2001093"));
            present(
                    run,
                    "Row 3 is done",
                    Gen2Tag.of("300833B2DDD9014000000000").size(Bank.TID, 2).memory(Bank.TID, 0, "E2001093"));
            assertThat(run.fieldValues("tid")).containsOnly("E2001093");
        }
    }

    @Test
    void lostRepliesDuringWritePasswordsAndLockStillGiveOneFinishedTagPerRow() throws IOException {
        rows = 3;
        List<Fault> faults = List.of(
                Fault.drop().on(0x22),
                Fault.disconnect().on(0x22).after(1),
                Fault.drop().on(0x26));
        try (CliRun run =
                start("--access-password", PASSWORD, "--kill-password", "87654321", "--lock", "EPC,accessPassword")) {
            for (int i = 1; i <= rows; i++) {
                Gen2Tag tag = blank(i);
                reader.inject(faults.get(i - 1));
                present(run, "Row " + (i + 1) + " is done", tag);

                assertThat(epcOf(tag)).isEqualTo(epc(i));
                assertThat(tag.memory(Bank.RESERVED)).isEqualTo("87654321" + PASSWORD);
                assertThat(List.of(tag.lock(Area.EPC), tag.lock(Area.ACCESS_PASSWORD)))
                        .containsOnly(Lock.LOCKED);
            }
            assertThat(run.status()).isZero();
            assertThat(run.err() + run.out() + Files.readString(journal())).doesNotContain(PASSWORD, "87654321");
        }
        assertThat(journaled("status")).filteredOn("interrupted"::equals).hasSize(3);
        assertThat(journaled("status")).filteredOn("done"::equals).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mm   | --lock epc                            | password that is not zero
            mm   | --lock epc --access-password 00000000 | password that is not zero
            mm   | --access-password 1234                | 8 hex digits
            mm   | --lock eps --access-password 12345678 | --lock takes a list of
            mm   | --filter 2                            | the same --prefix-length, --scheme and --filter
            soh  | --lock epc --access-password 12345678 | needs the operation lock
            rrhf | --overwrite                           | needs the operation writeEpc
            """)
    void unsuitableOptionsAreRefusedBeforeTheJobConnects(String protocol, String options, String reason)
            throws IOException {
        reader = Simulator.reader(protocol, "bench");
        Files.writeString(journal(), writingLine(1));
        CliRun run = start(options.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
        assertThat(reader.totalLinks()).isZero();
    }

    @Test
    void aDamagedJournalOrOneInUseIsRefusedAndKept() throws IOException {
        String damaged = "{\"row\":2,\"ti\n" + writingLine(1);
        Files.writeString(journal(), damaged);
        CliRun run = start();
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("line 1 is damaged");
        assertThat(journal()).hasContent(damaged);

        Files.writeString(journal(), "\uFEFF" + writingLine(1).strip());
        try (CommissionJournal held = CommissionJournal.open(journal())) {
            assertThat(held.unfinished()).hasSize(1);
            CliRun second = start();
            assertThat(second.status()).isEqualTo(2);
            assertThat(second.err()).contains("Another job");
        }
        assertThat(journal()).content(UTF_8).endsWith("}\n");
    }

    /** Killing a job can cut off the journal at any byte after the last line that was synced to disk. */
    @Test
    void aJournalThatIsCutAtAnyByteOpensWithItsWholeLines() throws IOException {
        String lines = writingLine(1) + writingLine(1).replace("writing", "done");
        for (int length = 0; length <= lines.length(); length++) {
            Files.writeString(journal(), lines.substring(0, length));
            try (CommissionJournal journal = CommissionJournal.open(journal())) {
                assertThat(journal.isUnused(TagId.of(epc(1))))
                        .isEqualTo(length < writingLine(1).length() - 1);
                assertThat(journal.done()).hasSize(length < lines.length() - 1 ? 0 : 1);
            }
            assertThat(journaled("status")).isSubsetOf("writing", "done");
        }
    }

    @Test
    void aRandomlyDamagedJournalIsReadOrRefusedWithItsLine() throws IOException {
        Random random = new Random(19);
        int refused = 0;
        for (int i = 0; i < 1000; i++) {
            byte[] bytes = writingLine(1).repeat(2).getBytes(UTF_8);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
            Files.write(journal(), bytes);
            try {
                assertThat(CommissionJournal.readOnly(journal()).unfinished()).isNotEmpty();
            } catch (CliException e) {
                assertThat(e).hasMessageContaining("is damaged");
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 999);
    }
}
