package io.github.camelrfid.cli;

import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagType;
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

/** Asks a reader all that changes nothing, to learn whether it is as we think. */
@Command(
        name = "check",
        header = "Ask a reader all that changes nothing, and judge its answers.",
        description =
                "Put a tag of each kind near the reader first. If a line says DIFFERS or odd, please report it, with the recording.",
        footer = {"  rfid check rfid:mm:sim", "  rfid check rfid:mm:tcp:192.168.1.20 --record dock.txt"})
final class Check implements Subcommand {
    /** From the harmless to the grave. */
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
    private static final int LABEL_UID_DIGITS = 16;

    @Parameters(paramLabel = "URI", description = "The reader.")
    String uri = "";

    @Option(names = "--record", paramLabel = "FILE", description = "Keep the traffic as text, without passwords.")
    @Nullable
    Path recording;

    private final Map<String, String> tagIdsByType = new HashMap<>();
    private final Map<String, Object> learned = new HashMap<>();
    private final Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    private final AtomicReference<@Nullable String> noise = new AtomicReference<>();

    /** The findings say all that the log would. */
    @Override
    public Level logLevel() {
        return Level.ERROR;
    }

    @Override
    public int run(Console console) throws IOException {
        console.log().tapFrames(traffic -> noise.compareAndSet(null, traffic.noise() ? traffic.hex() : null));
        try (Stop.Hold hold = console.stop().hold();
                Endpoints endpoints = new Endpoints()) {
            RfidEndpoint endpoint = endpoints.resolve(uri);
            try (Recorder recorder = Recorder.start(recording, "check", endpoint, console.log());
                    Sender sender = Sender.harmless(endpoint)) {
                checkAll(endpoint.getProtocol(), sender, console);
            }
        }
        console.data("");
        console.data(counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", ")));
        return counts.containsKey(Verdict.DIFFERS) ? Failure.FAILED : Failure.NONE;
    }

    private void checkAll(RfidProtocol protocol, Sender sender, Console console) {
        List<OperationInfo> harmless = protocol.operations().stream()
                .filter(each -> each.harm() == Harm.NONE)
                .sorted(Comparator.comparing(each -> !each.name().equals(INFO)))
                .toList();
        int width =
                harmless.stream().mapToInt(each -> each.name().length()).max().orElse(0);
        for (OperationInfo operation : harmless) {
            for (Map<String, Object> example : operation.examples()) {
                if (console.stop().isRequested()) {
                    return;
                }
                Finding finding = check(operation, example, sender);
                counts.merge(finding.verdict(), 1, Integer::sum);
                console.data(
                        Columns.line(List.of(finding.verdict().name(), operation.name(), finding.detail()), 7, width));
                if (finding.verdict() == Verdict.silent && (operation.name().equals(INFO) || !isAlive(sender))) {
                    throw Failure.failed("The reader does not answer. 'rfid probe' finds its protocol and baud rate");
                }
            }
        }
    }

    private static boolean isAlive(Sender sender) {
        try {
            sender.ask(INFO, Map.of());
            return true;
        } catch (RfidException e) {
            return !(e instanceof ReaderUnavailableException);
        }
    }

    private Finding check(OperationInfo operation, Map<String, Object> example, Sender sender) {
        Map<String, Object> arguments = new LinkedHashMap<>(example);
        for (OperationInfo.Argument argument : operation.arguments()) {
            if (argument.secret() && argument.required()) {
                return new Finding(Verdict.skipped, "It needs a password, and a wrong one can silence a tag");
            }
            if (argument.name().equals(TAG_ID) && example.get(TAG_ID) instanceof String sample) {
                String type = typeOf(sample).toString();
                if (!tagIdsByType.containsKey(type)) {
                    return new Finding(Verdict.skipped, "It needs a tag of the type " + type + " in the field");
                }
                arguments.put(TAG_ID, tagIdsByType.get(type));
            } else if (argument.name().equals("uidPart")) {
                arguments.putAll(learned);
            } else if (argument.secret()) {
                // The URI's own key serves, or else the factory's.
                arguments.remove(argument.name());
            }
        }
        Finding finding = ask(operation.name(), arguments, sender);
        String skipped = noise.getAndSet(null);
        return skipped == null
                ? finding
                : new Finding(
                        Verdict.DIFFERS,
                        "Bytes came that are no good frame: " + Columns.cut(skipped, MAX_RESULT_CHARS) + ". "
                                + finding.detail());
    }

    /** The examples name a tag of the kind that they are for. */
    private static TagType typeOf(String sampleId) {
        if (sampleId.length() == LABEL_UID_DIGITS) {
            return TagType.ISO15693;
        }
        return sampleId.length() < LABEL_UID_DIGITS ? TagType.ISO14443A : TagType.GEN2;
    }

    private Finding ask(String operation, Map<String, Object> arguments, Sender sender) {
        try {
            Map<String, Object> result = sender.ask(operation, arguments);
            if (result.get("uidPart") instanceof String part) {
                learned.put("uidPart", part);
            }
            if (result.get("unknownValues") instanceof Map<?, ?> unknown && !unknown.isEmpty()) {
                return new Finding(Verdict.odd, "It holds values that we do not expect: " + Json.write(unknown));
            }
            if (Boolean.TRUE.equals(result.get("incomplete"))) {
                return new Finding(
                        Verdict.DIFFERS, "The round did not end as it should, after " + summary(operation, result));
            }
            return new Finding(Verdict.ok, summary(operation, result));
        } catch (ReaderUnavailableException e) {
            return new Finding(
                    e.getMessage().contains("makes no sense") ? Verdict.DIFFERS : Verdict.silent, e.getMessage());
        } catch (RefusedException | TagNotFoundException e) {
            return new Finding(Verdict.refused, e.getMessage());
        } catch (InvalidRequestException e) {
            return new Finding(Verdict.skipped, e.getMessage());
        } catch (RfidException e) {
            return new Finding(Verdict.DIFFERS, e.getMessage());
        }
    }

    private String summary(String operation, Map<String, Object> result) {
        if (!(result.get("tags") instanceof List<?> tags)) {
            return operation.equals(INFO) ? Json.write(result) : Columns.cut(Json.write(result), MAX_RESULT_CHARS);
        }
        StringJoiner ids = new StringJoiner(" ", tags.size() + (tags.size() == 1 ? " tag " : " tags "), "");
        for (Object tag : tags) {
            if (tag instanceof Map<?, ?> read && read.get(TAG_ID) instanceof String id) {
                tagIdsByType.putIfAbsent(String.valueOf(read.get("tagType")), id);
                ids.add(id);
            }
        }
        return Columns.cut(ids.toString(), MAX_RESULT_CHARS);
    }
}
