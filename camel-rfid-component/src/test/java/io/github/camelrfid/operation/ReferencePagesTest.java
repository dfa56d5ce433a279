package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Generates the operation reference pages in docs from the command tables, and checks that the committed pages are
 * current.
 */
class ReferencePagesTest {
    private static final String REGENERATE =
            "mvn test -pl camel-rfid-component -am -Dtest=ReferencePagesTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate";

    @ParameterizedTest
    @EnumSource(RfidProtocol.class)
    void thePageMatchesTheCommandTable(RfidProtocol protocol) throws IOException {
        Path page = Path.of("..", "docs", "operations-" + protocol + ".md");
        if (System.getProperty("regenerate") != null) {
            Files.writeString(page, pageOf(protocol));
        }

        assertThat(Files.readString(page))
                .withFailMessage("%s is out of date. Run: %s", page, REGENERATE)
                .isEqualToNormalizingNewlines(pageOf(protocol));
    }

    private static String pageOf(RfidProtocol protocol) {
        StringBuilder page = new StringBuilder("""
                <!-- Generated from the command table by: %s -->

                # Operations of `%s`

                [Operations](operations.md) explains how to send an operation. The [%2$s page](readers/%2$s.md) describes the readers, and
                which parts of the protocol are confirmed. The column "Commands" lists the reader's command codes in hex. Arguments in bold
                are required. A dot in an argument's name stands for a nested object: `a.b` means `{"a": {"b": ...}}`.

                | Operation | Harm | Commands |
                | --- | --- | --- |
                """.formatted(REGENERATE, protocol));
        List<OperationInfo> operations = protocol.operations();
        for (OperationInfo operation : operations) {
            String link = "[`" + operation.name() + "`](#" + operation.name().toLowerCase(Locale.ROOT) + ")";
            page.append(row(link, operation.harm().toString(), String.join(" ", operation.commands())));
        }
        operations.forEach(operation -> describe(operation, page));
        return page.toString();
    }

    private static void describe(OperationInfo operation, StringBuilder page) {
        page.append("\n## " + operation.name() + "\n\n" + operation.description() + "\n");
        if (!operation.arguments().isEmpty()) {
            page.append("\n" + row("Argument", "Description", "Allowed values") + row("---", "---", "---"));
            for (OperationInfo.Argument argument : operation.arguments()) {
                String name = "`" + argument.name() + "`";
                page.append(row(
                        argument.required() ? "**" + name + "**" : name, argument.description(), argument.allowed()));
            }
        }
        if (!operation.results().isEmpty()) {
            page.append("\nResult fields: `" + String.join("`, `", operation.results()) + "`.\n");
        }
        if (!operation.examples().equals(List.of(Map.of()))) {
            page.append("\n```json\n");
            operation.examples().forEach(example -> page.append(Json.write(example) + "\n"));
            page.append("```\n");
        }
    }

    private static String row(String... cells) {
        return Stream.of(cells).map(cell -> cell.replace("|", "\\|")).collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
