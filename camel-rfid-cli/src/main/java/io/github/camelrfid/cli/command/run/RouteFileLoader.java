package io.github.camelrfid.cli.command.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.internal.heap.HeapLimit;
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

/**
 * Loads YAML route files for Camel in any Unicode encoding, and maps a startup error to the file and line that caused
 * it.
 */
final class RouteFileLoader extends DefaultRoutesCollector {
    /** The size limit of a route file. It stays below the YAML parser's own limit of three million characters. */
    private static final int MAX_MEBIBYTES = 2;

    private static final Pattern FAILED_KAMELET =
            Pattern.compile("route from template: ([\\w.-]+)|([\\w.-]+)\\.kamelet\\.yaml$");

    private final List<Resource> resources = new ArrayList<>();
    private final Map<String, String> fileNamesByLocation = new LinkedHashMap<>();
    private final Map<String, String> textsByFileName = new LinkedHashMap<>();
    private String lastOpened = "";

    RouteFileLoader(List<String> files, CliConsole console) {
        RouteFileSizeCheck size = new RouteFileSizeCheck(HeapLimit.ROUTE_VALUES.value());
        for (String file : new LinkedHashSet<>(files)) {
            String yaml = readText(file, console);
            if (yaml.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
                throw noRouteError(file);
            }
            size.check(file, yaml);
            RouteErrorHints.rejectDuplicateKeys(file, yaml);
            byte[] text = yaml.getBytes(UTF_8);
            // Camel selects a parser by the file extension, which it takes to be everything after the first dot. Dots
            // before the real extension are therefore replaced with underscores in the name that Camel sees.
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
        return CliException.usageError(file + " contains no route. A route begins with '- from:' or '- route:'");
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

    /**
     * Converts a startup failure into an error that names the file and line. The YAML parser's full message is not
     * used, because it quotes the line, which may contain a password.
     */
    CliException locateError(RuntimeException failure, CamelContext context) {
        List<MarkedYamlEngineException> marked = ErrorMessages.causeChain(failure).stream()
                .filter(MarkedYamlEngineException.class::isInstance)
                .map(MarkedYamlEngineException.class::cast)
                .toList();
        if (marked.isEmpty()) {
            Optional<String> kamelet = findKameletUse(failure);
            if (kamelet.isPresent()) {
                return CliException.usageError(kamelet.get() + ": " + ErrorMessages.explain(failure), failure);
            }
            String position = findFailedRoute(failure, context)
                    .map(route -> positionIn(route, failure, context))
                    .orElse(toString());
            return CliException.startError(position + ": ", failure);
        }
        MarkedYamlEngineException innermost = marked.get(marked.size() - 1);
        String problem = String.valueOf(innermost.getProblem()).replaceFirst("(?s):? *<org\\.snakeyaml.*", "");
        Throwable cause = innermost.getCause();
        Optional<Mark> mark =
                marked.stream().flatMap(each -> each.getProblemMark().stream()).reduce((outer, inner) -> inner);
        String enclosing = innermost
                .getContextMark()
                .map(start -> " (" + innermost.getContext() + " from line " + (start.getLine() + 1) + ")")
                .orElse("");
        return CliException.usageError(mark.map(at -> fileNamesByLocation.getOrDefault(at.getName(), lastOpened)
                                + ", line " + (at.getLine() + 1))
                        .orElse(lastOpened)
                + ": " + problem + (cause == null ? "" : ": " + ErrorMessages.explain(cause)) + enclosing);
    }

    /**
     * Returns the file and line at which a route refers to the Kamelet that caused the failure. Camel's own message
     * about a missing Kamelet or Kamelet parameter does not name the route.
     */
    private Optional<String> findKameletUse(RuntimeException failure) {
        return ErrorMessages.causeChain(failure).stream()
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
        return ErrorMessages.findCause(failure, FailedToCreateRouteException.class)
                .map(FailedToCreateRouteException::getRouteId)
                .or(() -> ErrorMessages.findCause(failure, FailedToStartRouteException.class)
                        .map(FailedToStartRouteException::getRouteId))
                .map(model::getRouteDefinition);
    }

    /**
     * Returns the file and line of the route step that failed. Camel's error message marks that step with
     * {@code >>> <<<}, but not if the step is nested or has invalid producer options. This method therefore first
     * creates the producer of each {@code to} step again, and looks for one that fails with the same error. Otherwise
     * it uses the marked step, or finally the route's {@code from}.
     */
    private String positionIn(RouteDefinition route, RuntimeException failure, CamelContext context) {
        String message = ErrorMessages.findCause(failure, FailedToCreateRouteException.class)
                .map(Throwable::getMessage)
                .orElse("");
        LineNumberAware position = Stream.<LineNumberAware>concat(
                        ProcessorDefinitionHelper.filterTypeInOutputs(route.getOutputs(), ToDefinition.class).stream()
                                .filter(step -> failsWithSameError(step, failure, context)),
                        route.getOutputs().stream().filter(step -> message.contains(">>> " + step + " <<<")))
                .findFirst()
                .orElse(route.getInput());
        String location = route.getResource() == null ? "" : route.getResource().getLocation();
        return fileNamesByLocation.getOrDefault(location, toString())
                + (position.getLineNumber() > 0 ? ", line " + position.getLineNumber() : "");
    }

    /**
     * Returns whether creating the step's producer fails with the same error. The producer is created in a new Camel
     * context, because the original context has stopped. It is not started, so it does not connect to a reader.
     */
    private static boolean failsWithSameError(ToDefinition step, RuntimeException failure, CamelContext context) {
        try (CamelContext fresh = new DefaultCamelContext()) {
            fresh.setPropertiesComponent(context.getPropertiesComponent());
            fresh.start();
            fresh.getEndpoint(step.getEndpointUri()).createProducer();
            return false;
        } catch (Exception e) {
            return ErrorMessages.explain(e).equals(ErrorMessages.explain(failure));
        }
    }

    @Override
    public String toString() {
        return String.join(", ", fileNamesByLocation.values());
    }
}
