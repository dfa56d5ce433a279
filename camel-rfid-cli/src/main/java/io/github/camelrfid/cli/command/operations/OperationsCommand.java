package io.github.camelrfid.cli.command.operations;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ColumnFormatter;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.presence.ListPresentTagsOperation;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code operations} command: lists the operations of a protocol, or describes one operation. */
@Command(
        name = "operations",
        header = "List the operations that 'rfid send' can run.",
        description =
                "Prints one line for each operation. With NAME, prints that operation's arguments, result fields and examples.",
        footer = {"  rfid operations mm", "  rfid operations mm writeEpc", "  rfid operations rrhf --format json"})
public final class OperationsCommand implements Subcommand {
    enum Format {
        table,
        json
    }

    @Parameters(index = "0", paramLabel = "PROTOCOL", description = "One of ${COMPLETION-CANDIDATES}.")
    RfidProtocol protocol = RfidProtocol.soh;

    @Parameters(index = "1", arity = "0..1", paramLabel = "NAME", description = "The operation to describe.")
    @Nullable
    String name;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table (default), or json, which includes arguments and examples.")
    Format format = Format.table;

    @Override
    public int run(CliConsole console) {
        List<OperationInfo> all = new ArrayList<>(protocol.operations());
        // The list of all operations leaves out 'present', which is described only when the user names it. A script may
        // run every listed operation with 'rfid send'. That would fail for 'present', which needs a running route.
        if (name != null) {
            all.add(ListPresentTagsOperation.info());
        }
        List<OperationInfo> chosen = all.stream()
                .filter(each -> name == null || each.name().equalsIgnoreCase(name))
                .toList();
        if (chosen.isEmpty()) {
            throw CliException.usageError(NameSuggestions.unknownNameMessage(
                    "operation",
                    String.valueOf(name),
                    all.stream().map(OperationInfo::name).toList()));
        }
        if (format == Format.json) {
            chosen.forEach(operation -> console.printOut(Json.write(operation)));
        } else if (name == null) {
            ColumnFormatter.formatRows(all.stream()
                            .map(each -> List.of(
                                    each.name(), each.harm().toString(), each.description() + argumentSummary(each)))
                            .toList())
                    .forEach(console::printOut);
            console.printErr("Routes can also use the operation " + ListPresentTagsOperation.NAME
                    + ": see 'rfid operations " + protocol + " " + ListPresentTagsOperation.NAME + "'.");
        } else {
            describe(chosen.get(0)).forEach(console::printOut);
        }
        return ExitStatus.OK;
    }

    /**
     * Lists the argument names, with optional arguments in brackets. An argument that is a field of a JSON object is
     * shown by the name of the outermost object: "a.b" is shown as "a".
     */
    private static String argumentSummary(OperationInfo operation) {
        return operation.arguments().isEmpty()
                ? ""
                : operation.arguments().stream()
                        .map(argument -> (argument.required() ? "%s" : "[%s]")
                                .formatted(argument.name().split("\\.", 2)[0]))
                        .distinct()
                        .collect(Collectors.joining(" ", " Arguments: ", ""));
    }

    private List<String> describe(OperationInfo operation) {
        List<String> lines = new ArrayList<>(
                List.of(operation.name() + ": " + operation.description(), "Harm: " + operation.harm()));
        if (!operation.arguments().isEmpty()) {
            lines.add("Arguments:");
            lines.addAll(ColumnFormatter.formatRows(operation.arguments().stream()
                    .map(each -> List.of(
                            "",
                            each.name(),
                            each.required() ? "required" : "optional",
                            each.description() + " (" + each.allowed() + ")"))
                    .toList()));
        }
        if (!operation.results().isEmpty()) {
            lines.add("Result: " + String.join(", ", operation.results()));
        }
        lines.add("Examples:");
        if (operation.name().equals(ListPresentTagsOperation.NAME)) {
            lines.add("  to(\"rfid:" + protocol + ":sim?operation=" + ListPresentTagsOperation.NAME + "\")");
            return lines;
        }
        for (Map<String, Object> example : operation.examples()) {
            Map<String, Object> request = new LinkedHashMap<>(Map.of("operation", operation.name()));
            request.putAll(example);
            lines.add("  rfid send rfid:" + protocol + ":sim '" + Json.write(request) + "'"
                    + (operation.harm() == Harm.IRREVERSIBLE ? " --yes" : ""));
        }
        return lines;
    }
}
