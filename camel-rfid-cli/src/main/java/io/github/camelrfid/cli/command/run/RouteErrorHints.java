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

/**
 * Detects common mistakes in route files that Camel ignores, and adds hints to error messages that are hard to
 * understand.
 */
final class RouteErrorHints {
    private static final String NOT_BUNDLED =
            "'rfid run --help' lists the bundled components. To use others, copy the project camel-rfid-examples/yaml";
    private static final Map<String, String> HINTS = Map.of(
            "Unsupported type: SEQUENCE", "Write a list as comma-separated text, such as \"1,2\"",
            "found undefined alias", "Put a value that begins with * in quotes",
            "found another document", "Remove the line with ---",
            "malformed: Illegal character", "Look for typographic quotes and non-breaking spaces",
            "No PlatformHttpEngine", "Add --port, which starts the server for platform-http",
            "No endpoint could be found", NOT_BUNDLED,
            "No language could be found", NOT_BUNDLED,
            "Ensure that the data format", NOT_BUNDLED);

    private RouteErrorHints() {}

    /** Appends a hint to the message, if one applies. */
    static String withHint(String message) {
        return HINTS.entrySet().stream()
                .filter(hint -> message.contains(hint.getKey()))
                .map(hint -> message.replaceFirst("\\.?$", ". ") + hint.getValue())
                .findFirst()
                .orElse(message);
    }

    /**
     * Rejects duplicate mapping keys. YAML forbids them, but Camel would silently use the last value, or both values.
     */
    static void rejectDuplicateKeys(String file, String yaml) {
        try {
            new Compose(LoadSettings.builder().build())
                    .composeString(yaml)
                    .ifPresent(root -> check(file, root, Collections.newSetFromMap(new IdentityHashMap<>())));
        } catch (YamlEngineException e) {
            // Ignore the syntax error here. Camel reports it when it loads the file.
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
                            file + ", line " + line + ": Duplicate key " + key.getValue() + ". Remove one occurrence");
                }
                check(file, entry.getValueNode(), seen);
            }
        }
    }
}
