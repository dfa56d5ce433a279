package io.github.camelrfid.cli.command.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.FailedToCreateRouteException;
import org.apache.camel.FailedToStartRouteException;
import org.apache.camel.LineNumberAware;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.main.DefaultRoutesCollector;
import org.apache.camel.model.Model;
import org.apache.camel.model.ProcessorDefinitionHelper;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.ToDefinition;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.ResourceSupport;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/** Hands Camel route files in whatever encoding they were saved, and finds the file and line of a fault. */
final class RouteFileLoader extends DefaultRoutesCollector {
    /** The YAML parser takes no more than three million characters. */
    private static final int MAX_MEBIBYTES = 2;

    private static final Pattern FAILED_KAMELET =
            Pattern.compile("route from template: ([\\w.-]+)|([\\w.-]+)\\.kamelet\\.yaml$");

    private final List<Resource> resources = new ArrayList<>();
    private final Map<String, String> fileNamesByLocation = new LinkedHashMap<>();
    private final Map<String, String> textsByFileName = new LinkedHashMap<>();
    private String lastOpened = "";

    RouteFileLoader(List<String> files, CliConsole console) {
        for (String file : new LinkedHashSet<>(files)) {
            String yaml = readText(file, console);
            if (yaml.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
                throw noRouteError(file);
            }
            RouteErrorHints.rejectDuplicateKeys(file, yaml);
            byte[] text = yaml.getBytes(UTF_8);
            // Camel chooses the parser by all that follows the name's first dot.
            String kind = file.matches("(?i).*\\.kamelet\\.ya?ml") ? ".kamelet.yaml" : ".yaml";
            String location = "file:"
                    + file.replaceFirst("(?i)(\\.kamelet)?\\.ya?ml$", "").replace('.', '_') + kind;
            while (fileNamesByLocation.containsKey(location)) {
                location = location.replace(kind, "_" + kind);
            }
            fileNamesByLocation.put(location, file);
            textsByFileName.put(file, yaml);
            resources.add(new ResourceSupport("file", location) {
                @Override
                public boolean exists() {
                    return true;
                }

                @Override
                public InputStream getInputStream() {
                    lastOpened = file;
                    return new ByteArrayInputStream(text);
                }
            });
        }
    }

    static CliException noRouteError(Object file) {
        return CliException.usageError(file + " holds no route. One begins with '- from:' or '- route:'");
    }

    static String readText(String file, CliConsole console) {
        try {
            return TextUtils.decode(TextInput.readBytes(file, MAX_MEBIBYTES, console))
                    .replaceAll("\r\n?", "\n")
                    .replaceFirst("\\x1A\\s*$", "");
        } catch (IllegalArgumentException e) {
            throw CliException.usageError("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    @Override
    public Collection<Resource> findRouteResourcesFromDirectory(
            CamelContext context, @Nullable String excluded, @Nullable String included) {
        return resources;
    }

    /** The parser's own message is not used: it quotes the line, which may hold a password. */
    CliException locateError(RuntimeException failure, CamelContext context) {
        List<MarkedYamlEngineException> marked = CliException.causeChain(failure).stream()
                .filter(MarkedYamlEngineException.class::isInstance)
                .map(MarkedYamlEngineException.class::cast)
                .toList();
        if (marked.isEmpty()) {
            Optional<String> kamelet = findKameletUse(failure);
            if (kamelet.isPresent()) {
                return CliException.usageError(kamelet.get() + ": " + CliException.explain(failure), failure);
            }
            String place = findFailedRoute(failure, context)
                    .map(route -> positionIn(route, failure, context))
                    .orElse(toString());
            return CliException.startError(place + ": ", failure);
        }
        MarkedYamlEngineException innermost = marked.get(marked.size() - 1);
        String problem = String.valueOf(innermost.getProblem()).replaceFirst("(?s):? *<org\\.snakeyaml.*", "");
        Throwable cause = innermost.getCause();
        Optional<Mark> mark =
                marked.stream().flatMap(each -> each.getProblemMark().stream()).reduce((outer, inner) -> inner);
        String begun = innermost
                .getContextMark()
                .map(start -> " (" + innermost.getContext() + " from line " + (start.getLine() + 1) + ")")
                .orElse("");
        return CliException.usageError(mark.map(at -> fileNamesByLocation.getOrDefault(at.getName(), lastOpened)
                                + ", line " + (at.getLine() + 1))
                        .orElse(lastOpened)
                + ": " + problem + (cause == null ? "" : ": " + CliException.explain(cause)) + begun);
    }

    /** A Kamelet that is missing or lacks a parameter fails apart from the route that uses it. */
    private Optional<String> findKameletUse(RuntimeException failure) {
        return CliException.causeChain(failure).stream()
                .flatMap(each -> FAILED_KAMELET
                        .matcher(String.valueOf(each.getMessage()))
                        .results())
                .flatMap(found -> positionsOf("kamelet:" + requireNonNullElse(found.group(1), found.group(2))))
                .findFirst();
    }

    private Stream<String> positionsOf(String word) {
        return textsByFileName.entrySet().stream()
                .filter(file -> file.getValue().contains(word))
                .map(file -> file.getKey() + ", line "
                        + file.getValue()
                                .substring(0, file.getValue().indexOf(word) + 1)
                                .lines()
                                .count());
    }

    private static Optional<RouteDefinition> findFailedRoute(RuntimeException failure, CamelContext context) {
        Model model = context.getCamelContextExtension().getContextPlugin(Model.class);
        return CliException.findCause(failure, FailedToCreateRouteException.class)
                .map(FailedToCreateRouteException::getRouteId)
                .or(() -> CliException.findCause(failure, FailedToStartRouteException.class)
                        .map(FailedToStartRouteException::getRouteId))
                .map(model::getRouteDefinition);
    }

    /** Camel's message marks the step at fault, but not within a block, and not where a producer refuses its options. */
    private String positionIn(RouteDefinition route, RuntimeException failure, CamelContext context) {
        String message = CliException.findCause(failure, FailedToCreateRouteException.class)
                .map(Throwable::getMessage)
                .orElse("");
        LineNumberAware place = Stream.<LineNumberAware>concat(
                        ProcessorDefinitionHelper.filterTypeInOutputs(route.getOutputs(), ToDefinition.class).stream()
                                .filter(step -> failsWithSameError(step, failure, context)),
                        route.getOutputs().stream().filter(step -> message.contains(">>> " + step + " <<<")))
                .findFirst()
                .orElse(route.getInput());
        String location = route.getResource() == null ? "" : route.getResource().getLocation();
        return fileNamesByLocation.getOrDefault(location, toString())
                + (place.getLineNumber() > 0 ? ", line " + place.getLineNumber() : "");
    }

    /** The routes' own context has stopped, and takes no new endpoint. Nothing is started in this one, so no link opens. */
    private static boolean failsWithSameError(ToDefinition step, RuntimeException failure, CamelContext context) {
        try (CamelContext fresh = new DefaultCamelContext()) {
            fresh.setPropertiesComponent(context.getPropertiesComponent());
            fresh.start();
            fresh.getEndpoint(step.getEndpointUri()).createProducer();
            return false;
        } catch (Exception e) {
            return CliException.explain(e).equals(CliException.explain(failure));
        }
    }

    @Override
    public String toString() {
        return String.join(", ", fileNamesByLocation.values());
    }
}
