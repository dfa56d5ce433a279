package io.github.camelrfid.cli.command.encode;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ResultPrinter;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.EncodingOptions;
import io.github.camelrfid.cli.input.ItemListReader;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.gs1.EpcEncoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code encode} command: encodes GS1 identities from the arguments, a file or standard input. */
@Command(
        name = "encode",
        header = "Encode GS1 identifiers as EPCs.",
        description = "Prints one line of JSON for each identity, with its tagId and GS1 fields or the reason why it"
                + " cannot be encoded.",
        footer = {
            "  rfid encode '(01)80614141123458(21)6789' --prefix-length 7",
            "  rfid encode --file items.csv --prefix-length 7"
        })
public final class EncodeCommand implements Subcommand {
    @Parameters(paramLabel = "IDENTITY", description = "An element string, a Digital Link, or a urn:epc: URI.")
    List<String> identities = new ArrayList<>();

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "A CSV file with columns such as gtin and serial, a file with one identity per line, or - for"
                    + " standard input.")
    @Nullable
    String file;

    @Mixin
    EncodingOptions encoding = new EncodingOptions();

    @Override
    public int run(CliConsole console) throws IOException {
        if (file == null && identities.isEmpty() && console.terminal().isAttachedTo(Terminal.StandardStream.IN)) {
            throw CliException.usageError("Give an identity, such as '(01)80614141123458(21)6789', or --file");
        }
        identities.forEach(TextInput::rejectFileName);
        EpcEncoder encoder = encoding.toEncoder();
        ResultPrinter results = new ResultPrinter(console);
        identities.forEach(identity -> print(() -> ItemListReader.encode(encoder, identity), "", results, console));
        if (file != null || identities.isEmpty()) {
            try (TextInput input = TextInput.open(requireNonNullElse(file, TextInput.STDIN), console)) {
                ItemListReader items = new ItemListReader(input, encoder);
                for (ItemListReader.Item item = items.next(); item != null; item = items.next()) {
                    String rowPrefix = "Row " + item.row() + ": ";
                    if (item.mayBeRounded()) {
                        console.printErr("rfid: " + rowPrefix + ItemListReader.ROUNDING_WARNING);
                    }
                    print(item.encoding(), rowPrefix, results, console);
                }
            }
        }
        return results.finish();
    }

    private static void print(Supplier<Epc> encoding, String rowPrefix, ResultPrinter results, CliConsole console) {
        try {
            Epc epc = encoding.get();
            Map<String, Object> fields = new LinkedHashMap<>(Map.of("tagId", epc.hex()));
            fields.putAll(epc.toMap());
            String warning = epc.warning();
            if (warning != null) {
                fields.put("warning", warning);
                console.printErr("rfid: " + rowPrefix + warning);
            }
            results.print(fields);
        } catch (IllegalArgumentException e) {
            results.print(new InvalidRequestException(rowPrefix + e.getMessage()));
        }
    }
}
