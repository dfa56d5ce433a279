package io.github.camelrfid.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** Generates {@code docs/options.md} from the catalog entry. */
final class OptionsPageGenerator {
    private static final String INTRODUCTION = """
            # Options

            <!-- Generated from the component's source by: mvn test -pl catalog -am -Dregenerate -->

            An endpoint is `rfid:protocol:transport[:address][?options]`: see [connecting a reader](how-to/connecting.md). An option can
            also be set for all endpoints, as `camel.component.rfid.timeout=1s`, unless it is marked *URI only*. A duration is
            written `500ms`, `2s` or `1m30s`, and a bean `#name`. Camel masks the value of a *secret* option in its logs,
            [except at DEBUG and TRACE](how-to/security.md#secrets).
            """;

    /** The option groups in page order, with their headings. Any other group follows, with its name as the heading. */
    private static final List<Map.Entry<String, String>> GROUPS = List.of(
            Map.entry("common", "The link"),
            Map.entry("serial", "Serial ports"),
            Map.entry("listen", "Readers that connect to the host"),
            Map.entry("consumer", "Consumers"),
            Map.entry("radio", "The radio"),
            Map.entry("filter", "Filters"),
            Map.entry("presence", "Presence"),
            Map.entry("batch", "Batches"),
            Map.entry("spool", "The spool"),
            Map.entry("producer", "Producers"),
            Map.entry("security", "Security"),
            Map.entry("scheduler", "Polling"),
            Map.entry("advanced", "Advanced"),
            Map.entry("consumer (advanced)", "Advanced, for consumers"),
            Map.entry("producer (advanced)", "Advanced, for producers"));

    private final StringBuilder page = new StringBuilder(INTRODUCTION);
    private final JsonNode endpointOptions;
    private final JsonNode componentOptions;

    private OptionsPageGenerator(JsonNode entry) {
        endpointOptions = entry.get("properties");
        componentOptions = entry.get("componentProperties");
    }

    static String of(JsonNode entry, JsonNode spoolEntry) {
        OptionsPageGenerator options = new OptionsPageGenerator(entry);
        options.addOptions();
        options.addHeaders(entry.get("headers"));
        return options.page + new OptionsPageGenerator(spoolEntry).spoolSection();
    }

    private String spoolSection() {
        page.setLength(0);
        table("The rfid-spool endpoint", endpointOptions, (name, option) -> true);
        return page.toString();
    }

    private void addOptions() {
        Map<String, String> headings = new LinkedHashMap<>();
        GROUPS.forEach(group -> headings.put(group.getKey(), group.getValue()));
        endpointOptions.findValuesAsText("group").forEach(group -> headings.putIfAbsent(group, group));

        table("The path", endpointOptions, (name, option) -> isPath(option));
        headings.forEach((group, heading) -> table(
                heading,
                endpointOptions,
                (name, option) ->
                        !isPath(option) && option.get("group").asText().equals(group)));
        table("Only on the component", componentOptions, (name, option) -> !endpointOptions.has(name));
    }

    private static boolean isPath(JsonNode option) {
        return option.get("kind").asText().equals("path");
    }

    private void table(String heading, JsonNode options, BiPredicate<String, JsonNode> belongs) {
        String rows = options.propertyStream()
                .filter(option -> belongs.test(option.getKey(), option.getValue()))
                .map(option -> optionRow(option.getKey(), option.getValue()))
                .collect(Collectors.joining());
        if (!rows.isEmpty()) {
            page.append(
                    "\n## " + heading + "\n\n| Option | Type | Default | Description |\n| --- | --- | --- | --- |\n");
            page.append(rows);
        }
    }

    private String optionRow(String name, JsonNode option) {
        return row(
                "`" + (option.has("prefix") ? option.get("prefix").asText() + "*" : name) + "`"
                        + (option.get("secret").asBoolean() ? " *secret*" : "")
                        + (isPath(option) || componentOptions.has(name) ? "" : " *URI only*"),
                valueType(option),
                option.has("defaultValue") ? "`" + option.get("defaultValue").asText() + "`" : "",
                text(option));
    }

    private static String valueType(JsonNode option) {
        if (option.has("enum")) {
            return option.get("enum")
                    .valueStream()
                    .map(value -> "`" + value.asText() + "`")
                    .collect(Collectors.joining(", "));
        }
        String type = option.get("type").asText();
        if (type.equals("string") || option.has("prefix")) {
            return "text";
        }
        return type.equals("object") ? "bean " + javaType(option) : type;
    }

    private void addHeaders(JsonNode headers) {
        page.append("\n## Headers\n\n| Header | `RfidConstants` | Type | Description |\n| --- | --- | --- | --- |\n");
        headers.forEachEntry((name, header) -> page.append(row(
                "`" + name + "`",
                "`" + header.get("constantName").asText().replaceFirst(".*#", "") + "`",
                javaType(header),
                text(header))));
    }

    private static String javaType(JsonNode item) {
        return "`" + item.get("javaType").asText().replaceAll("\\w+\\.", "") + "`";
    }

    private static String text(JsonNode item) {
        return item.get("description").asText().replaceAll("[|*<]", "\\\\$0");
    }

    private static String row(String... cells) {
        return ("| " + String.join(" | ", cells) + " |\n").replace("|  |", "| |");
    }
}
