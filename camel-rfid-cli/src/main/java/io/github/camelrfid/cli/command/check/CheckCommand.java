package io.github.camelrfid.cli.command.check;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.camel.OperationClient;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ColumnFormatter;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.recording.TrafficRecorder;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.session.FailureReason;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code check} command: runs every read-only operation on a reader, and reports whether the replies match what the
 * driver expects.
 */
@Command(
        name = "check",
        header = "Test a reader with every read-only operation.",
        description =
                "Put a tag of each type near the reader first. 'DIFFERS' marks a reply that the driver does not understand, and 'odd' marks an unexpected setting. Please report such lines, with a recording.",
        footer = {"  rfid check rfid:mm:sim", "  rfid check rfid:mm:tcp:192.168.1.20 --record dock.txt"})
public final class CheckCommand implements Subcommand {
    /**
     * The outcome of one operation, in order of increasing severity. The report prints the constants' names unchanged.
     */
    private enum Verdict {
        ok,
        skipped,
        odd,
        refused,
        silent,
        DIFFERS
    }

    private record Finding(Verdict verdict, String detail) {}

    private static final String TAG_ID = "tagId";
    private static final String INFO = "info";
    private static final int MAX_RESULT_CHARS = 100;
    private static final int ISO15693_UID_DIGITS = 16;

    @Parameters(paramLabel = "URI", description = "The URI of the reader.")
    String uri = "";

    @Option(
            names = "--record",
            paramLabel = "FILE",
            description = "Record the traffic to a text file, with passwords masked.")
    @Nullable
    Path recording;

    private final Map<String, String> tagIdsByType = new HashMap<>();
    private final Map<String, Object> argumentsFromResults = new HashMap<>();
    private final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    private final AtomicReference<@Nullable String> malformedBytes = new AtomicReference<>();

    /** Hides the component's warnings, because the report that this command prints contains the same information. */
    @Override
    public Level logLevel() {
        return Level.ERROR;
    }

    @Override
    public int run(CliConsole console) throws IOException {
        console.log()
                .addFrameListener(frame -> malformedBytes.compareAndSet(null, frame.malformed() ? frame.hex() : null));
        try (ShutdownSignal.Guard guard = console.shutdown().guard();
                CamelRuntime camel = new CamelRuntime()) {
            RfidEndpoint endpoint = camel.resolve(uri);
            try (TrafficRecorder recorder = TrafficRecorder.start(recording, "check", endpoint, console.log());
                    OperationClient client = OperationClient.readOnly(endpoint)) {
                checkAll(endpoint.getProtocol(), client, console);
            }
        }
        console.printOut("");
        console.printOut(counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", ")));
        return counts.containsKey(Verdict.DIFFERS) ? ExitStatus.FAILED : ExitStatus.OK;
    }

    private void checkAll(RfidProtocol protocol, OperationClient client, CliConsole console) {
        List<OperationInfo> readOnlyOperations = protocol.operations().stream()
                .filter(each -> each.harm() == Harm.NONE)
                .sorted(Comparator.comparing(each -> !each.name().equals(INFO)))
                .toList();
        int width = readOnlyOperations.stream()
                .mapToInt(each -> each.name().length())
                .max()
                .orElse(0);
        for (OperationInfo operation : readOnlyOperations) {
            for (Map<String, Object> example : operation.examples()) {
                if (console.shutdown().isRequested()) {
                    return;
                }
                Finding finding = check(operation, example, client);
                counts.merge(finding.verdict(), 1, Integer::sum);
                console.printOut(ColumnFormatter.formatRow(
                        List.of(finding.verdict().name(), operation.name(), finding.detail()), 7, width));
                if (finding.verdict() == Verdict.silent && (operation.name().equals(INFO) || !isAlive(client))) {
                    throw CliException.failed(
                            "The reader does not respond. Use 'rfid probe' to find its protocol and baud rate");
                }
            }
        }
    }

    private static boolean isAlive(OperationClient client) {
        try {
            client.execute(INFO, Map.of());
            return true;
        } catch (RfidException e) {
            return !(e instanceof ReaderUnavailableException);
        }
    }

    private Finding check(OperationInfo operation, Map<String, Object> example, OperationClient client) {
        Map<String, Object> arguments = new LinkedHashMap<>(example);
        for (OperationInfo.Argument argument : operation.arguments()) {
            if (argument.secret() && argument.required()) {
                return new Finding(
                        Verdict.skipped, "Needs a password, and a wrong password can make a tag stop responding");
            }
            if (argument.name().equals(TAG_ID) && example.get(TAG_ID) instanceof String sample) {
                String type = tagTypeOf(sample).toString();
                if (!tagIdsByType.containsKey(type)) {
                    return new Finding(Verdict.skipped, "Needs a tag of type " + type + " in the field");
                }
                arguments.put(TAG_ID, tagIdsByType.get(type));
            } else if (argument.name().equals("uidPart")) {
                arguments.putAll(argumentsFromResults);
            } else if (argument.secret()) {
                // The arguments come from the operation's documented example. Drop the example's key or password, so
                // that the operation uses the key or password from the URI, or else the factory default.
                arguments.remove(argument.name());
            }
        }
        Finding finding = execute(operation.name(), arguments, client);
        String malformed = malformedBytes.getAndSet(null);
        return malformed == null
                ? finding
                : new Finding(
                        Verdict.DIFFERS,
                        "Received bytes that are not a valid frame: "
                                + ColumnFormatter.truncate(malformed, MAX_RESULT_CHARS) + ". " + finding.detail());
    }

    /**
     * Returns the tag type that an operation's example is written for, judging by the length of the example's tag id.
     */
    private static TagType tagTypeOf(String sampleId) {
        if (sampleId.length() == ISO15693_UID_DIGITS) {
            return TagType.ISO15693;
        }
        return sampleId.length() < ISO15693_UID_DIGITS ? TagType.ISO14443A : TagType.GEN2;
    }

    private Finding execute(String operation, Map<String, Object> arguments, OperationClient client) {
        try {
            Map<String, Object> result = client.execute(operation, arguments);
            if (result.get("uidPart") instanceof String part) {
                argumentsFromResults.put("uidPart", part);
            }
            if (result.get("unknownValues") instanceof Map<?, ?> unknown && !unknown.isEmpty()) {
                return new Finding(Verdict.odd, "The reader has unexpected settings: " + Json.write(unknown));
            }
            if (Boolean.TRUE.equals(result.get("incomplete"))) {
                return new Finding(
                        Verdict.DIFFERS, "The inventory round ended abnormally after " + summarize(operation, result));
            }
            return new Finding(Verdict.ok, summarize(operation, result));
        } catch (ReaderUnavailableException e) {
            boolean malformed = FailureReason.MALFORMED_REPLY.findIn(e).isPresent();
            return new Finding(malformed ? Verdict.DIFFERS : Verdict.silent, e.getMessage());
        } catch (RefusedException | TagNotFoundException e) {
            return new Finding(Verdict.refused, e.getMessage());
        } catch (InvalidRequestException e) {
            return new Finding(Verdict.skipped, e.getMessage());
        } catch (RfidException e) {
            return new Finding(Verdict.DIFFERS, e.getMessage());
        }
    }

    private String summarize(String operation, Map<String, Object> result) {
        if (!(result.get("tags") instanceof List<?> tags)) {
            return operation.equals(INFO)
                    ? Json.write(result)
                    : ColumnFormatter.truncate(Json.write(result), MAX_RESULT_CHARS);
        }
        StringJoiner ids = new StringJoiner(" ", tags.size() + (tags.size() == 1 ? " tag " : " tags "), "");
        for (Object tag : tags) {
            if (tag instanceof Map<?, ?> read && read.get(TAG_ID) instanceof String id) {
                tagIdsByType.putIfAbsent(String.valueOf(read.get("tagType")), id);
                ids.add(id);
            }
        }
        return ColumnFormatter.truncate(ids.toString(), MAX_RESULT_CHARS);
    }
}
