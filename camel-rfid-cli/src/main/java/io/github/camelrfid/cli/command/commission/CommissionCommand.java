package io.github.camelrfid.cli.command.commission;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.camel.OperationClient;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ResultPrinter;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.EncodingOptions;
import io.github.camelrfid.cli.input.ItemListReader;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code commission} command: reads a file of items, and writes each item's EPC to a tag. The operator puts the
 * tags on the reader one at a time.
 */
@Command(
        name = "commission",
        header = "Write the EPCs of a spreadsheet to tags, one tag after another.",
        description =
                "Checks the whole file, and then waits for one blank tag for each row. Prints one line of JSON for"
                        + " each finished row. Run it again with the same journal to continue.",
        footer = {
            "  rfid commission rfid:mm:serial:/dev/ttyUSB0 --file items.csv --prefix-length 7 --journal done.jsonl",
            "  rfid commission rfid:mm:sim --file items.csv --prefix-length 7 --dry-run"
        })
public final class CommissionCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "URI", description = "The URI of a UHF reader.")
    String uri = "";

    @Option(names = "--file", paramLabel = "FILE", required = true, description = "The items, as for 'rfid encode'.")
    String file = "";

    @Option(
            names = "--journal",
            paramLabel = "FILE",
            description = "The file that records each step. Only --dry-run works without it.")
    @Nullable
    Path journalPath;

    @Mixin
    EncodingOptions encoding = new EncodingOptions();

    @Option(
            names = "--access-password",
            paramLabel = "HEX",
            description = "The access password to set, or {{env:NAME}}.")
    @Nullable
    String accessPassword;

    @Option(names = "--kill-password", paramLabel = "HEX", description = "The kill password to set, or {{env:NAME}}.")
    @Nullable
    String killPassword;

    @Option(
            names = "--lock",
            paramLabel = "AREA",
            split = ",",
            description = "The areas to lock: epc, user, tid, accessPassword, killPassword.")
    List<String> lockedAreas = new ArrayList<>();

    @Option(names = "--overwrite", description = "Also use tags that have a GS1 EPC or a text from elsewhere.")
    boolean overwrite;

    @Option(names = "--dry-run", description = "Print the plan without connecting to the reader.")
    boolean dryRun;

    @Override
    public int run(CliConsole console) throws IOException, InterruptedException {
        if (journalPath == null && !dryRun) {
            throw CliException.usageError(
                    "Give --journal FILE. The journal lets the job continue after an interruption");
        }
        CommissionPlan plan;
        try (TextInput input = TextInput.open(file, console)) {
            plan = CommissionPlan.read(new ItemListReader(input, encoding.toEncoder()), console);
        }
        try (CamelRuntime camel = new CamelRuntime()) {
            RfidEndpoint endpoint = camel.resolve(uri);
            TagPasswordsAndLocks protection = TagPasswordsAndLocks.of(
                    accessPassword == null ? null : camel.resolvePlaceholders(accessPassword),
                    killPassword == null ? null : camel.resolvePlaceholders(killPassword),
                    lockedAreas,
                    endpoint.getConfiguration().getAccessPassword());
            boolean namesTagsByTid = configure(endpoint);
            try (CommissionJournal journal = openJournal()) {
                plan.requireSameEncodingAs(journal.done());
                plan.requireSameEncodingAs(journal.unfinished().keySet());
                journal.requireRoomFor(plan.rows().keySet());
                if (dryRun) {
                    return printPlan(plan, journal, console);
                }
                try (ShutdownSignal.Guard guard = console.shutdown().guard();
                        OperationClient client = new OperationClient(endpoint)) {
                    CommissionJob.Settings settings = new CommissionJob.Settings(protection, overwrite);
                    return new CommissionJob(
                                    plan,
                                    journal,
                                    new TagProgrammer(client, namesTagsByTid),
                                    settings,
                                    console,
                                    MonotonicClock.SYSTEM)
                            .run(console.shutdown());
                }
            }
        }
    }

    /**
     * Checks that the endpoint can be used to commission tags, and sets the options that the job needs. Returns whether
     * the reader can address a tag by its TID (the chip's unique id).
     */
    private boolean configure(RfidEndpoint endpoint) {
        RfidConfiguration options = endpoint.getConfiguration();
        if (Stream.of(
                                options.getOperation(),
                                options.getAllowedOperations(),
                                options.getIds(),
                                options.getAntennas(),
                                options.getMinRssi())
                        .anyMatch(Objects::nonNull)
                || !options.getArg().isEmpty()
                || options.getMaxHarm().strip().equalsIgnoreCase(Harm.NONE.toString())) {
            throw CliException.usageError(
                    "Remove the options operation, allowedOperations, arg, maxHarm, ids, antennas and"
                            + " minRssi from the URI. The job chooses its own operations, and must see every tag in the field");
        }
        options.setAllowedOperations("*");
        OperationInfo writeEpc = requireOperation(endpoint, "writeEpc");
        if (!lockedAreas.isEmpty()) {
            requireOperation(endpoint, "lock");
        }
        boolean namesTagsByTid = writeEpc.arguments().stream()
                .anyMatch(argument -> argument.name().equals("tid"));
        if (namesTagsByTid) {
            // Make the reader report TIDs. Without them, its inventory would list two tags with the same EPC as one
            // tag.
            options.setReadTid(true);
        }
        return namesTagsByTid;
    }

    private static OperationInfo requireOperation(RfidEndpoint endpoint, String name) {
        return endpoint.getProtocol().operations().stream()
                .filter(operation -> operation.name().equals(name))
                .findAny()
                .orElseThrow(() -> CliException.usageError("The job needs the operation " + name
                        + ", which the protocol " + endpoint.getProtocol() + " does not have"));
    }

    private CommissionJournal openJournal() {
        if (journalPath == null) {
            return CommissionJournal.empty();
        }
        try {
            return dryRun ? CommissionJournal.readOnly(journalPath) : CommissionJournal.open(journalPath);
        } catch (IOException e) {
            throw CliException.fileError("open the journal", journalPath, e);
        }
    }

    private static int printPlan(CommissionPlan plan, CommissionJournal journal, CliConsole console) {
        ResultPrinter results = new ResultPrinter(console);
        plan.rows().forEach((tagId, row) -> {
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("row", row);
            fields.put("tagId", tagId);
            fields.put(
                    "status",
                    journal.isUnused(tagId) ? "planned" : journal.done().contains(tagId) ? "done" : "interrupted");
            fields.putAll(Epc.decode(tagId.bytes()).toMap());
            results.print(fields);
        });
        return results.finish();
    }
}
