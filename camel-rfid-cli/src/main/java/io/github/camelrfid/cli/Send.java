package io.github.camelrfid.cli;

import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationResult;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends requests through a producer. */
@Command(
        name = "send",
        header = "Read, write, lock or kill a tag, or set a reader up.",
        description = "Prints a line of JSON for each request, in order: its result, or its error."
                + " It goes on after a failure. 'rfid operations' lists what can be asked.",
        footer = {
            "  rfid send rfid:mm:sim info",
            "  rfid send rfid:mm:sim '{\"operation\":\"setConfig\",\"powerDbm\":20}'",
            "  rfid send rfid:mm:tcp:192.168.1.20 --file requests.jsonl",
            "  rfid send rfid:soh:tcp:192.168.14.72 updateFirmware --body image.bin --yes"
        })
final class Send implements Subcommand {
    static final String FORM = "A request is one argument, such as '{\"operation\":\"setConfig\",\"powerDbm\":20}'.";

    private static final String OPERATION = "operation";
    /** How the component ends its refusal of a request that may do more harm than we let it. */
    private static final String TOO_MUCH_HARM = ", and the endpoint has maxHarm=" + Harm.CHANGES;

    private static final int MAX_BODY_MEBIBYTES = 32;

    @Parameters(index = "0", paramLabel = "URI", description = "The reader, and the options of its producer.")
    String uri = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "JSON",
            description = "A request with its \"operation\", or just the operation's name.")
    @Nullable
    String request;

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "Requests as JSON Lines or a JSON array, or - for standard input.")
    @Nullable
    String file;

    @Option(
            names = "--body",
            paramLabel = "FILE",
            description = "The request's body: a firmware image, or a document for setConfig.")
    @Nullable
    String body;

    @Option(names = "--yes", description = "Allow what is irreversible, such as kill.")
    boolean yes;

    private boolean withheld;

    @Override
    public int run(Console console) throws IOException {
        if (file != null && (request != null || body != null)) {
            throw Failure.wrongCall(
                    "--file goes with neither a request nor --body. A document for setConfig is a --body");
        }
        Results results = new Results(console);
        try (Endpoints endpoints = new Endpoints()) {
            RfidEndpoint endpoint = endpoints.resolve(uri);
            RfidConfiguration options = endpoint.getConfiguration();
            permit(options);
            try (Sender sender = new Sender(endpoint)) {
                console.stop().atSignal(sender::close);
                answerAll(sender, options, console, results);
            }
        } catch (Console.Closed e) {
            throw Failure.failed(
                    "Cannot write to standard output, so no more requests were sent: " + Failure.explain(e));
        }
        return results.end();
    }

    private void answerAll(Sender sender, RfidConfiguration options, Console console, Results results)
            throws IOException {
        try (Input input = input(options, console)) {
            RequestFile requests = new RequestFile(input, Json.MAX_CHARS);
            for (RequestFile.Entry entry = requests.next(); entry != null; entry = requests.next()) {
                try (Stop.Hold hold = console.stop().hold()) {
                    answer(entry, sender, options, console, results);
                }
            }
        }
    }

    /** What the URI restricts stays restricted. */
    private void permit(RfidConfiguration options) {
        if (options.getOperation() == null && options.getAllowedOperations() == null) {
            options.setAllowedOperations("*");
        }
        withheld = !yes && options.getMaxHarm().strip().equalsIgnoreCase(Harm.IRREVERSIBLE.toString());
        if (withheld) {
            options.setMaxHarm(Harm.CHANGES.toString());
        }
    }

    private Input input(RfidConfiguration options, Console console) {
        if (request != null && !request.isBlank()) {
            Arguments.refuseFileName(request);
            if (!request.matches("\\w+") && !request.contains("\"") && request.contains(":")) {
                console.say("rfid: The request has no double quotes. Has the shell taken them? " + FORM);
            }
            return Input.of(request.matches("\\w+") ? Json.write(Map.of(OPERATION, request)) : request);
        }
        if (file == null && (options.getOperation() != null || body != null)) {
            return Input.of("{}");
        }
        if (file == null) {
            throw Failure.wrongCall("Give a request, such as '{\"operation\":\"info\"}', or --file");
        }
        return Input.open(file, console);
    }

    private void answer(
            RequestFile.Entry entry, Sender sender, RfidConfiguration options, Console console, Results results) {
        try {
            Map<String, Object> fields = entry.parse();
            if (fields.get(OPERATION) == null && options.getOperation() == null && body == null) {
                throw new InvalidRequestException(
                        "The request of line " + entry.line() + " names no operation. Give it the field 'operation'");
            }
            results.add(send(fields, sender, console));
        } catch (InvalidRequestException e) {
            results.add(
                    withheld
                            ? new InvalidRequestException(
                                    e.getMessage().replace(TOO_MUCH_HARM, ". Give --yes to send it"))
                            : e);
        } catch (RfidException e) {
            results.add(e);
        }
    }

    private OperationResult send(Map<String, Object> fields, Sender sender, Console console) {
        try (ProgressBar progress = new ProgressBar(console)) {
            Map<String, Object> headers = new HashMap<>(Map.of(RfidConstants.PROGRESS, progress));
            if (body == null) {
                return sender.send(fields, headers);
            }
            byte[] bytes = bytesOf(body, console);
            if (Set.of(OPERATION).containsAll(fields.keySet())) {
                if (new String(bytes, Texts.charsetOf(bytes)).chars().allMatch(Input::isBlank)) {
                    throw new InvalidRequestException("Cannot take " + body + ": it is empty");
                }
                fields.values().forEach(name -> headers.put(RfidConstants.OPERATION, name));
                return sender.send(bytes, headers);
            }
            if (fields.putIfAbsent("data", bytes) != null) {
                throw new InvalidRequestException("Give 'data' or --body, not both");
            }
            return sender.send(fields, headers);
        }
    }

    private static byte[] bytesOf(String file, Console console) {
        try {
            return Input.bytes(file, MAX_BODY_MEBIBYTES, console);
        } catch (IllegalArgumentException e) {
            throw new InvalidRequestException("Cannot take " + file + ": " + e.getMessage());
        }
    }
}
