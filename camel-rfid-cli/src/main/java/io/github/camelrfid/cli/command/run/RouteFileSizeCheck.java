package io.github.camelrfid.cli.command.run;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.internal.heap.HeapLimit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Refuses route files that would overflow the stack or the heap while Camel loads them. The check itself uses no
 * recursion. A YAML alias counts as a full copy of the node that it refers to.
 */
final class RouteFileSizeCheck {
    static final int MAX_DEPTH = 100;

    /**
     * A long string counts as several values towards the size limit: one more for every 200 characters. Camel copies a
     * string wherever it is used, so long strings need more memory.
     */
    private static final int CHARS_PER_VALUE = 200;

    /** The size of a YAML node: how many values it contains, and how deeply its lists and maps are nested. */
    private record Size(long values, int depth) {}

    /** A YAML list or map whose start the parser has passed, and whose end it has not yet reached. */
    private static final class OpenNode {
        final Optional<Anchor> anchor;
        long values = 1;
        int depth = 1;

        OpenNode(Optional<Anchor> anchor) {
            this.anchor = anchor;
        }
    }

    private final int maxValues;
    private final Deque<OpenNode> open = new ArrayDeque<>();
    private final Map<Anchor, Size> anchors = new HashMap<>();
    private long values;

    /**
     * Creates a check that allows at most {@code maxValues} YAML values in all route files together.
     *
     * @param maxValues the limit for all checked files together
     */
    RouteFileSizeCheck(int maxValues) {
        this.maxValues = maxValues;
    }

    void check(String file, String yaml) {
        open.clear();
        anchors.clear();
        // With the default buffer of 1,024 characters, the parser takes quadratic time for a long value.
        LoadSettings settings = LoadSettings.builder().setBufferSize(1 << 16).build();
        try {
            for (Event event : new Parse(settings).parseString(yaml)) {
                int depth = add(event);
                if (depth > MAX_DEPTH) {
                    throw error(
                            file,
                            event,
                            "Values are nested more than " + MAX_DEPTH + " deep. Check the brackets and aliases");
                }
                if (values > maxValues) {
                    throw error(
                            file,
                            event,
                            "The routes have more than " + maxValues + " values, counting aliases"
                                    + HeapLimit.ROUTE_VALUES.advice());
                }
            }
        } catch (YamlEngineException e) {
            // Camel's parser will hit the same syntax error and report it.
        }
    }

    /** Counts the YAML values that one parser event stands for, and returns the nesting depth at that event. */
    private int add(Event event) {
        if (event instanceof CollectionStartEvent start) {
            values++;
            open.push(new OpenNode(start.getAnchor()));
            // An alias inside this list or map could refer to the list or map itself, which would nest endlessly. Until
            // the list or map ends, pretend that it has the maximum depth. Such an alias then exceeds the depth limit,
            // and the file is refused.
            start.getAnchor().ifPresent(anchor -> anchors.put(anchor, new Size(1, MAX_DEPTH)));
        } else if (event instanceof CollectionEndEvent) {
            OpenNode node = open.pop();
            finish(node.anchor, new Size(node.values, node.depth));
        } else if (event instanceof ScalarEvent scalar) {
            Size size = new Size(1 + scalar.getValue().length() / CHARS_PER_VALUE, 0);
            values += size.values();
            finish(scalar.getAnchor(), size);
        } else if (event instanceof AliasEvent alias) {
            Size size = anchors.getOrDefault(alias.getAlias(), new Size(1, 0));
            values += size.values();
            finish(Optional.empty(), size);
            return open.size() + size.depth();
        }
        return open.size();
    }

    private void finish(Optional<Anchor> anchor, Size size) {
        anchor.ifPresent(name -> anchors.put(name, size));
        OpenNode parent = open.peek();
        if (parent != null) {
            parent.values += size.values();
            parent.depth = Math.max(parent.depth, size.depth() + 1);
        }
    }

    private static CliException error(String file, Event event, String problem) {
        int line = event.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
        return CliException.usageError(file + ", line " + line + ": " + problem);
    }
}
