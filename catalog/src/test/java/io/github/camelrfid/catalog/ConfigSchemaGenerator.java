package io.github.camelrfid.catalog;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.operation.OperationInfo;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Generates the JSON Schema of a protocol's configuration document. Each argument of {@code setConfig} has a text that
 * describes its allowed values, and the schema is derived by parsing those texts.
 */
final class ConfigSchemaGenerator {
    private static final Pattern NUMBER =
            Pattern.compile("a (whole )?number from (-?\\d+) to (-?\\d+).*?(?: in steps of ([\\d.]+))?");
    private static final Pattern LIST = Pattern.compile("a list of (\\d+) to (\\d+) entries, each (.*)");
    private static final Pattern TEXT = Pattern.compile("text of up to (\\d+) printable ASCII characters");
    private static final Pattern HEX = Pattern.compile("hex, (?:(\\d+) digits)?.*");
    private static final Pattern MEMBER = Pattern.compile("(\\w+) \\(((?:[^()]|\\([^()]*\\))*)\\)");

    private ConfigSchemaGenerator() {}

    static ObjectNode of(RfidProtocol protocol) {
        ObjectNode schema = ProjectFiles.JSON
                .createObjectNode()
                .put("$schema", "https://json-schema.org/draft/2020-12/schema")
                .put("title", "Reader configuration for the protocol " + protocol)
                .put(
                        "description",
                        "The result of getConfig. The operation setConfig and the option config accept any subset of it.");
        declareObject(schema);
        for (OperationInfo.Argument setting : setConfig(protocol).arguments()) {
            ObjectNode node = schema;
            for (String name : setting.name().split("\\.", -1)) {
                node = declareObject(node).withObjectProperty(name);
            }
            node.put("description", setting.description() + " It must be " + setting.allowed() + ".");
            constrain(node, setting.allowed().replaceFirst("; default .*", ""));
        }
        return schema;
    }

    static OperationInfo setConfig(RfidProtocol protocol) {
        return protocol.operations().stream()
                .filter(operation -> operation.name().equals("setConfig"))
                .findFirst()
                .orElseThrow();
    }

    /** Declares the node as an object without additional properties, and returns its {@code properties} node. */
    private static ObjectNode declareObject(ObjectNode node) {
        return node.put("type", "object").put("additionalProperties", false).withObjectProperty("properties");
    }

    private static void constrain(ObjectNode node, String allowed) {
        Matcher number = NUMBER.matcher(allowed);
        Matcher list = LIST.matcher(allowed);
        Matcher text = TEXT.matcher(allowed);
        Matcher hex = HEX.matcher(allowed);
        if (number.matches()) {
            node.put("type", number.group(1) == null ? "number" : "integer");
            node.put("minimum", Long.parseLong(number.group(2))).put("maximum", Long.parseLong(number.group(3)));
            // Declare multipleOf only if a floating-point number can hold the setting's step exactly, as it can 1 or
            // 0.25. With a step of 0.1, rounding errors would make some validators reject the valid value 0.3.
            if (number.group(4) != null && number.group(4).matches("\\d+|0\\.(5|25|125)")) {
                node.put("multipleOf", new BigDecimal(number.group(4)));
            }
        } else if (list.matches()) {
            node.put("type", "array");
            node.put("minItems", Integer.parseInt(list.group(1))).put("maxItems", Integer.parseInt(list.group(2)));
            constrain(node.putObject("items"), list.group(3));
        } else if (text.matches()) {
            node.put("type", "string").put("pattern", "^[ -~]{0," + text.group(1) + "}$");
        } else if (hex.matches()) {
            String count = hex.group(1) == null ? "*" : "{" + hex.group(1) + "}";
            node.put("type", "string").put("pattern", "^(0[xX])?([0-9A-Fa-f][ :-]?)" + count + "$");
        } else if (allowed.startsWith("one of ")) {
            choices(node.putArray("enum"), allowed.substring("one of ".length()));
        } else if (allowed.startsWith("an object with ")) {
            ObjectNode members = declareObject(node);
            MEMBER.matcher(allowed)
                    .results()
                    .forEach(member -> constrain(members.putObject(member.group(1)), member.group(2)));
        } else if (allowed.equals("an object")) {
            node.put("type", "object");
        } else if (allowed.equals("true or false")) {
            node.put("type", "boolean");
        } else if (allowed.contains("IPv4 address") || allowed.contains("subnet mask")) {
            node.put("type", "string").put("format", "ipv4");
        } else if (allowed.contains("MAC address")) {
            node.put("type", "string").put("pattern", "^([0-9A-Fa-f]{2}[ :-]?){6}$");
        } else {
            throw new AssertionError("ConfigSchemaGenerator has no rule for a setting that must be " + allowed);
        }
    }

    private static void choices(ArrayNode choices, String list) {
        List<String> words = List.of(list.split(", ", -1));
        if (words.stream().allMatch(word -> word.matches("-?\\d+(\\.\\d+)?"))) {
            words.forEach(word -> choices.add(new BigDecimal(word)));
        } else {
            words.forEach(choices::add);
        }
    }
}
