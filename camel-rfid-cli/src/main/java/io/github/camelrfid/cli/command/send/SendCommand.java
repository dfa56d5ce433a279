package io.github.camelrfid.cli.command.send;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.camel.OperationClient;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ResultPrinter;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.session.FailureReason;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationResult;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code send} command: runs operations through an {@code rfid:} producer and prints their results. */
@Command(
        name = "send",
        header = "Read, write, lock or kill a tag, or configure a reader.",
        description = "Prints one line of JSON for each request, in order, with its result or error."
                + " The line repeats the request's requestId, if it has one."
                + " Later requests still run after a failure. 'rfid operations' lists the operations.",
        footer = {
            "  rfid send rfid:mm:sim info",
            "  rfid send rfid:mm:sim '{\"operation\":\"setConfig\",\"powerDbm\":20}'",
            "  rfid send rfid:mm:tcp:192.168.1.20 --file requests.jsonl",
            "  rfid send rfid:soh:tcp:192.168.14.72 updateFirmware --body image.bin --yes"
        })
public final class SendCommand implements Subcommand {
    public static final String REQUEST_HINT =
            "A request must be a single argument, such as '{\"operation\":\"setConfig\",\"powerDbm\":20}'.";

    private static final String OPERATION = "operation";
    private static final String REQUEST_ID = "requestId";

    /** An error line repeats these fields of its request, so that the line can be understood without the request. */
    private static final List<String> REPEATED_IN_ERROR = List.of(OPERATION, "tagId", "tid");

    private static final int MAX_REPEATED_CHARS = 256;

    private static final int MAX_BODY_MEBIBYTES = Math.min(32, HeapLimit.BINARY_MEBIBYTES.value());

    @Parameters(index = "0", paramLabel = "URI", description = "The URI of the reader, with any producer options.")
    String uri = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "JSON",
            description = "A JSON request with an \"operation\" field, or just the name of an operation.")
    @Nullable
    String request;

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "A file of requests (JSON Lines or a JSON array), or - for standard input.")
    @Nullable
    String file;

    @Option(
            names = "--body",
            paramLabel = "FILE",
            description = "A file with the request's body: a firmware image, or a document for setConfig.")
    @Nullable
    String body;

    @Option(names = "--yes", description = "Allow irreversible operations, such as kill.")
    boolean yes;

    private boolean needsYesForIrreversible;

    @Override
    public int run(CliConsole console) throws IOException {
        if (file != null && (request != null || body != null)) {
            throw CliException.usageError(
                    "--file cannot be combined with a request or --body. Pass a setConfig document with --body");
        }
        ResultPrinter results = new ResultPrinter(console);
        try (CamelRuntime camel = new CamelRuntime()) {
            RfidEndpoint endpoint = camel.resolve(uri);
            RfidConfiguration options = endpoint.getConfiguration();
            configurePermissions(options);
            try (OperationClient client = new OperationClient(endpoint)) {
                console.shutdown().onSignal(client::close);
                sendAll(client, options, console, results);
            }
        } catch (CliConsole.OutputClosedException e) {
            throw CliException.failed(
                    "Cannot write to standard output, so no more requests were sent: " + ErrorMessages.explain(e));
        }
        return results.finish();
    }

    private void sendAll(OperationClient client, RfidConfiguration options, CliConsole console, ResultPrinter results)
            throws IOException {
        try (TextInput input = openRequests(options, console)) {
            JsonRequestReader requests = new JsonRequestReader(input, Json.MAX_CHARS);
            for (JsonRequestReader.Request entry = requests.next(); entry != null; entry = requests.next()) {
                try (ShutdownSignal.Guard guard = console.shutdown().guard()) {
                    sendAndPrint(entry, client, options, console, results);
                }
            }
        }
    }

    /**
     * Allows all operations unless the URI restricts them, and blocks irreversible operations unless {@code --yes} is
     * given.
     */
    private void configurePermissions(RfidConfiguration options) {
        if (options.getOperation() == null && options.getAllowedOperations() == null) {
            options.setAllowedOperations("*");
        }
        needsYesForIrreversible = !yes && options.getMaxHarm().strip().equalsIgnoreCase(Harm.IRREVERSIBLE.toString());
        if (needsYesForIrreversible) {
            options.setMaxHarm(Harm.CHANGES.toString());
        }
    }

    private TextInput openRequests(RfidConfiguration options, CliConsole console) {
        if (request != null && !request.isBlank()) {
            TextInput.rejectFileName(request);
            if (!request.matches("\\w+") && !request.contains("\"") && request.contains(":")) {
                console.printErr(
                        "rfid: The request has no double quotes. The shell may have removed them. " + REQUEST_HINT);
            }
            return TextInput.of(request.matches("\\w+") ? Json.write(Map.of(OPERATION, request)) : request);
        }
        if (file == null && (options.getOperation() != null || body != null)) {
            return TextInput.of("{}");
        }
        if (file == null) {
            throw CliException.usageError("Give a request, such as '{\"operation\":\"info\"}', or --file");
        }
        return TextInput.open(file, console);
    }

    private void sendAndPrint(
            JsonRequestReader.Request entry,
            OperationClient client,
            RfidConfiguration options,
            CliConsole console,
            ResultPrinter results) {
        Map<String, Object> sent = new HashMap<>();
        Map<String, Object> line = new LinkedHashMap<>();
        try {
            Map<String, Object> fields = entry.parse();
            Optional.ofNullable(fields.remove(REQUEST_ID)).ifPresent(id -> line.put(REQUEST_ID, id));
            sent.putAll(fields);
            if (fields.get(OPERATION) == null && options.getOperation() == null && body == null) {
                throw new InvalidRequestException(
                        "The request on line " + entry.line() + " names no operation. Add the field 'operation'");
            }
            line.putAll(send(fields, client, console));
        } catch (RfidException e) {
            line.putAll(e.toMap());
            if (needsYesForIrreversible) {
                FailureReason.EXCEEDS_MAX_HARM
                        .findIn(e)
                        .ifPresent(harm -> line.put("message", harm + ". Give --yes to send it"));
            }
            Optional.ofNullable(options.getOperation()).ifPresent(name -> sent.putIfAbsent(OPERATION, name));
            sent.putAll(options.getArg());
            for (String name : REPEATED_IN_ERROR) {
                if (sent.get(name) instanceof String value && value.length() <= MAX_REPEATED_CHARS) {
                    line.put(name, value);
                }
            }
        }
        results.print(line);
    }

    private OperationResult send(Map<String, Object> fields, OperationClient client, CliConsole console) {
        try (ProgressBar progress = new ProgressBar(console)) {
            Map<String, Object> headers = new HashMap<>(Map.of(RfidConstants.PROGRESS, progress));
            if (body == null) {
                return client.send(fields, headers);
            }
            byte[] bytes = readBody(body, console);
            if (Set.of(OPERATION).containsAll(fields.keySet())) {
                if (isBlank(bytes)) {
                    throw new InvalidRequestException("Cannot use " + body + ": it is empty");
                }
                fields.values().forEach(name -> headers.put(RfidConstants.OPERATION, name));
                return client.send(bytes, headers);
            }
            if (fields.putIfAbsent("data", bytes) != null) {
                throw new InvalidRequestException("Give 'data' or --body, not both");
            }
            return client.send(fields, headers);
        }
    }

    /**
     * Returns whether the bytes contain only white space. They are decoded as a stream and not into a string, because
     * they may be a large firmware image. A string could take twice as much memory as the image itself.
     */
    private static boolean isBlank(byte[] bytes) {
        try (Reader text = new BufferedReader(
                new InputStreamReader(new ByteArrayInputStream(bytes), TextUtils.detectCharset(bytes)))) {
            int c = text.read();
            while (TextInput.isBlank(c)) {
                c = text.read();
            }
            return c == TextInput.END;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] readBody(String file, CliConsole console) {
        try {
            return TextInput.readBytes(file, MAX_BODY_MEBIBYTES, console);
        } catch (IllegalArgumentException e) {
            throw new InvalidRequestException("Cannot use " + file + ": " + e.getMessage()
                    + (MAX_BODY_MEBIBYTES == HeapLimit.BINARY_MEBIBYTES.value()
                            ? HeapLimit.BINARY_MEBIBYTES.advice()
                            : ""));
        }
    }
}
