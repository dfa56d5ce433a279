package io.github.camelrfid.gateway.site;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.github.camelrfid.gateway.site.SiteFileValue.Empty;
import io.github.camelrfid.gateway.site.SiteFileValue.Mapping;
import io.github.camelrfid.gateway.site.SiteFileValue.Scalar;
import io.github.camelrfid.gateway.site.SiteFileValue.Sequence;
import io.github.camelrfid.gateway.site.SiteFileValue.Setting;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Parses YAML or JSON into {@link SiteFileValue}s. It refuses duplicate keys, deep nesting and aliases that expand too far. */
final class SiteFileValueParser {
    static final int MAX_DEPTH = 16;
    static final int MAX_VALUES = 100_000;

    private static final Pattern PASTED_SPACES = Pattern.compile("(?m)(?:^|(?<=:))[ \\u00A0]++");
    private static final Pattern MISWRITTEN_ENTRY = Pattern.compile(" *+(- [\\w-]++: .*|[\\w-]++:\\S.*)");
    private static final String MERGE_KEY = "<<";
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final String WINDOWS_HINT = "Write a Windows path with forward slashes, or in single quotes";

    /** Advice for common YAML syntax errors. Each key is a text to look for in the parser's error message. */
    private static final Map<String, String> YAML_FIXES = Map.of(
            "TAB", "Indent with spaces instead of tabs",
            "escape", WINDOWS_HINT,
            "hexadecimal", WINDOWS_HINT,
            "cannot start any token", "Put a value that begins with @, % or ` in quotes",
            "mapping values are not allowed", "Check the indentation, and put a value that contains ': ' in quotes");

    /** Accepts what editors and people add to JSON: comments, trailing commas, single quotes and bare keys. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();

    /**
     * A YAML node that has an anchor, and the number of values inside that node. Each alias of the anchor adds that
     * number to the file's count of values, which is limited to {@link #MAX_VALUES}.
     */
    private record Anchored(SiteFileValue node, int values) {}

    private final Map<String, Anchored> anchors = new HashMap<>();
    private int values;

    private SiteFileValueParser() {}

    static SiteFileValue parse(String saved) {
        // Text that is pasted from a web page brings Markdown fences and non-breaking spaces with it.
        String text = PASTED_SPACES
                .matcher(saved.replaceAll("(?m)^```\\w* *$", ""))
                .replaceAll(spaces -> " ".repeat(spaces.group().length()));
        String start = text.stripLeading();
        return start.startsWith("{") || start.startsWith("/")
                ? new SiteFileValueParser().parseJson(text)
                : new SiteFileValueParser().parseYaml(text);
    }

    private SiteFileValue parseJson(String text) {
        try (JsonParser json = JSON.createParser(text)) {
            SiteFileValue root = json.nextToken() == null ? new Empty(1) : readJson(json, 0);
            if (json.nextToken() != null) {
                throw new SiteFileException(lineOf(json), "There is text after the JSON object. Remove it");
            }
            return root;
        } catch (JsonProcessingException e) {
            throw new SiteFileException(
                    e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr()),
                    "This is not valid JSON. "
                            + (e.getOriginalMessage().contains("escape")
                                    ? "Write a Windows path with forward slashes, or double each backslash"
                                    : "Check the quotes, commas and brackets"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private SiteFileValue readJson(JsonParser json, int depth) throws IOException {
        int line = lineOf(json);
        count(1, depth, line);
        if (json.hasToken(JsonToken.START_OBJECT)) {
            Map<String, Setting> settings = new LinkedHashMap<>();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                int keyLine = lineOf(json);
                json.nextToken();
                put(settings, new Setting(key, readJson(json, depth + 1), keyLine));
            }
            return new Mapping(settings, line);
        }
        if (json.hasToken(JsonToken.START_ARRAY)) {
            List<SiteFileValue> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(readJson(json, depth + 1));
            }
            return new Sequence(items, line);
        }
        return json.hasToken(JsonToken.VALUE_NULL) ? new Empty(line) : scalar(json.getText(), line);
    }

    private SiteFileValue parseYaml(String text) {
        SiteFileValue root = new Empty(1);
        try {
            Iterator<Event> events =
                    new Parse(LoadSettings.builder().build()).parseString(text).iterator();
            while (events.hasNext()) {
                if (events.next() instanceof DocumentStartEvent) {
                    SiteFileValue document = readYaml(events.next(), events, 0);
                    if (!(root instanceof Empty || document instanceof Empty)) {
                        throw new SiteFileException(
                                document.line(), "A second document begins. Remove the line with ---");
                    }
                    root = document instanceof Empty ? root : document;
                }
            }
            return root;
        } catch (MarkedYamlEngineException e) {
            throw explain(e, text);
        } catch (ReaderException e) {
            long line = text.codePoints()
                    .takeWhile(c -> c != e.getCodePoint())
                    .filter(c -> c == '\n')
                    .count();
            throw new SiteFileException((int) line + 1, "The line has an unprintable character. Remove it");
        } catch (YamlEngineException | NumberFormatException e) {
            throw new SiteFileException(1, "This is not valid YAML. Check the directives and the backslashes");
        }
    }

    /**
     * Converts a YAML syntax error to an error with a line number and a fix. The parser's own message is left out,
     * because it can quote a part of a password.
     */
    private static SiteFileException explain(MarkedYamlEngineException error, String text) {
        String problem = String.valueOf(error.getProblem());
        // The parser notices a missing colon or closing quote only on a later line, so report the line on which the
        // unfinished key or string begins.
        boolean noticedLater = problem.contains("could not find expected") || problem.contains("end of stream");
        int line = (noticedLater ? error.getContextMark() : error.getProblemMark())
                .map(mark -> mark.getLine() + 1)
                .orElse(1);
        // The mistake may be in the previous line. A line such as '- name: value' or 'name:value' is valid YAML by
        // itself, so the parser fails only at the line after it.
        String previous = text.lines().limit(line - 1).reduce("", (first, second) -> second);
        if (!noticedLater
                && MISWRITTEN_ENTRY.matcher(previous).matches()
                && problem.matches(".*(mapping values|block end).*")) {
            return new SiteFileException(
                    line - 1,
                    "This line or the next is not valid YAML. Write each entry as 'name: value', with a space after"
                            + " the colon and no dash before the name");
        }
        String fix = YAML_FIXES.entrySet().stream()
                .filter(entry -> problem.contains(entry.getKey()))
                .min(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .orElse("Check the indentation, the space after each colon, and the quotes."
                        + " Put a value that begins with {{ in quotes");
        return new SiteFileException(line, "This is not valid YAML. " + fix);
    }

    private SiteFileValue readYaml(Event event, Iterator<Event> events, int depth) {
        int line = lineOf(event);
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw new SiteFileException(line, "The alias has no anchor. Put a value that begins with * in quotes");
            }
            count(anchored.values(), depth, line);
            return anchored.node();
        }
        int before = values;
        count(1, depth, line);
        SiteFileValue node;
        if (event instanceof ScalarEvent scalar) {
            if (scalar.getTag().filter(tag -> tag.startsWith("!")).isPresent()) {
                throw new SiteFileException(
                        line, "YAML tags are not supported. Put a value that begins with ! in quotes");
            }
            node = scalar.isPlain() && NULLS.contains(scalar.getValue())
                    ? new Empty(line)
                    : scalar(
                            scalar.isDQuoted()
                                    ? scalar.getValue()
                                    : scalar.getValue().replaceFirst("\n$", ""),
                            line);
        } else if (event instanceof SequenceStartEvent) {
            List<SiteFileValue> items = new ArrayList<>();
            for (Event item = events.next(); !(item instanceof SequenceEndEvent); item = events.next()) {
                items.add(readYaml(item, events, depth + 1));
            }
            node = new Sequence(items, line);
        } else {
            node = readYamlMapping(events, depth, line);
        }
        Anchored anchored = new Anchored(node, values - before);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
        return node;
    }

    private SiteFileValue readYamlMapping(Iterator<Event> events, int depth, int line) {
        Map<String, Setting> settings = new LinkedHashMap<>();
        for (Event event = events.next(); !(event instanceof MappingEndEvent); event = events.next()) {
            SiteFileValue key = readYaml(event, events, depth + 1);
            SiteFileValue value = readYaml(events.next(), events, depth + 1);
            if (key instanceof Scalar name) {
                put(settings, new Setting(name.text(), value, lineOf(event)));
            } else if (key instanceof Mapping inner
                    && inner.settings().size() == 1
                    && inner.settings().values().iterator().next().value() instanceof Empty
                    && settings.isEmpty()
                    && events.next() instanceof MappingEndEvent) {
                // YAML reads an unquoted {{env:NAME}} as a map whose key is the map {env:NAME}.
                return new Scalar("{{" + inner.settings().keySet().iterator().next() + "}}", line);
            } else {
                throw new SiteFileException(
                        key.line(), "A key must be a name. Put a value that begins with { in quotes");
            }
        }
        Setting merge = settings.remove(MERGE_KEY);
        if (merge != null) {
            for (SiteFileValue source :
                    merge.value() instanceof Sequence list ? list.items() : List.of(merge.value())) {
                if (!(source instanceof Mapping merged)) {
                    throw new SiteFileException(merge.line(), "<< merges a map. Follow it with the alias of a map");
                }
                merged.settings().forEach(settings::putIfAbsent);
            }
        }
        return new Mapping(settings, line);
    }

    /** In double quotes, a path such as "C:\temp" silently turns into text with a control character. */
    private static Scalar scalar(String text, int line) {
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw new SiteFileException(
                    line, "The value has a line break or another control character. " + WINDOWS_HINT);
        }
        return new Scalar(text, line);
    }

    private static void put(Map<String, Setting> settings, Setting setting) {
        Setting earlier = settings.putIfAbsent(setting.key(), setting);
        if (earlier != null) {
            throw new SiteFileException(
                    setting.line(),
                    "The key " + TextUtils.quoted(setting.key()) + " is already on line " + earlier.line()
                            + ". Rename or remove one of the two");
        }
    }

    private void count(int added, int depth, int line) {
        values += added;
        if (depth > MAX_DEPTH) {
            throw new SiteFileException(line, "Values are nested more than " + MAX_DEPTH + " deep. Check the brackets");
        }
        if (values > MAX_VALUES) {
            throw new SiteFileException(
                    line, "The file has more than " + MAX_VALUES + " values, counting aliases. Use fewer");
        }
    }

    private static int lineOf(JsonParser json) {
        return json.currentTokenLocation().getLineNr();
    }

    private static int lineOf(Event event) {
        return event.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    }
}
