package io.github.camelrfid.cli.command.run;

import io.github.camelrfid.cli.error.CliException;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** What people get wrong in a route file, and Camel passes over or tells only in its own terms. */
final class RouteErrorHints {
    private static final String NOT_BUNDLED =
            "'rfid run --help' lists what is at hand. For more, copy the project camel-rfid-examples/yaml";
    private static final Map<String, String> HINTS = Map.of(
            "Unsupported type: SEQUENCE", "An option's list is text with commas, such as \"1,2\"",
            "found undefined alias", "Put a value that begins with * in quotes",
            "found another document", "Take out the line with ---",
            "malformed: Illegal character", "Look for typographic quotes and non-breaking spaces",
            "No endpoint could be found", NOT_BUNDLED,
            "No language could be found", NOT_BUNDLED,
            "Ensure that the data format", NOT_BUNDLED);

    private RouteErrorHints() {}

    /** The message, and what to do if that is known. */
    static String withHint(String message) {
        return HINTS.entrySet().stream()
                .filter(advice -> message.contains(advice.getKey()))
                .map(advice -> message.replaceFirst("\\.?$", ". ") + advice.getValue())
                .findFirst()
                .orElse(message);
    }

    /** YAML forbids it, but Camel would take the last, or both. */
    static void rejectDuplicateKeys(String file, String yaml) {
        try {
            new Compose(LoadSettings.builder().build())
                    .composeString(yaml)
                    .ifPresent(root -> check(file, root, Collections.newSetFromMap(new IdentityHashMap<>())));
        } catch (YamlEngineException e) {
            // Camel's parser meets the same fault, and that one is reported.
        }
    }

    private static void check(String file, Node node, Set<Node> seen) {
        if (!seen.add(node)) {
            return;
        }
        if (node instanceof SequenceNode list) {
            list.getValue().forEach(item -> check(file, item, seen));
        } else if (node instanceof MappingNode map) {
            Set<String> keys = new HashSet<>();
            for (NodeTuple entry : map.getValue()) {
                if (entry.getKeyNode() instanceof ScalarNode key && !keys.add(key.getValue())) {
                    int line = key.getStartMark().orElseThrow().getLine() + 1;
                    throw CliException.usageError(
                            file + ", line " + line + ": The key " + key.getValue() + " stands twice. Give it once");
                }
                check(file, entry.getValueNode(), seen);
            }
        }
    }
}
