package io.github.camelrfid.cli.command.run;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.error.ExitStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.camel.main.Main;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code run} command: runs YAML routes on Camel Main. */
@Command(
        name = "run",
        header = "Run Camel routes from YAML files.",
        description =
                "Routes can use Kamelets and the components rfid, rfid-spool, file, kafka, http, paho-mqtt5, sql,"
                        + " platform-http, micrometer, log, direct, seda, timer and bean."
                        + " Properties are read from application.properties, if that file is in the directory of the first route file.",
        footer = {"  rfid run routes.yaml", "  rfid run routes.yaml --property reader=rfid:mm:tcp:192.168.1.20"})
public final class RunCommand implements Subcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "ROUTES.yaml",
            description = "Route files, or Kamelets named NAME.kamelet.yaml.")
    List<String> files = new ArrayList<>();

    @Option(
            names = {"-p", "--property"},
            paramLabel = "NAME=VALUE",
            description = "Set the placeholder {{NAME}} or a Camel property.")
    List<String> properties = new ArrayList<>();

    @Option(
            names = "--properties",
            paramLabel = "FILE",
            description = "Read this file instead of application.properties.")
    @Nullable
    String propertiesFile;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "Serve health checks, metrics and platform-http routes. By default, no port is opened.")
    @Nullable
    Integer port;

    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "The address for --port. Any but the default, 127.0.0.1, needs --token-file.")
    @Nullable
    String host;

    @Option(names = "--token-file", paramLabel = "FILE", description = "Require the bearer token in FILE on --port.")
    @Nullable
    String tokenFile;

    @Option(names = "--seconds", paramLabel = "S", description = "Stop after S seconds.")
    @Nullable
    Duration seconds;

    @Override
    public Level logLevel() {
        return Level.INFO;
    }

    @Override
    public int run(CliConsole console) throws InterruptedException {
        RouteFileLoader routes = new RouteFileLoader(files, console);
        Main main = createMain(routes, console);
        Runnable stopHttpServer = installHttpServer(main, console);
        try (ShutdownSignal.Guard guard = console.shutdown().guard()) {
            try {
                int count = start(main, routes);
                console.printErr("Running " + count + (count == 1 ? " route" : " routes") + ". Press Ctrl-C to stop.");
                console.shutdown().await(seconds);
            } finally {
                main.stop();
                stopHttpServer.run();
                // Flush the log now: after a signal, the process exits as soon as the ShutdownSignal.Guard is closed.
                console.log().close();
            }
        }
        return ExitStatus.OK;
    }

    private Main createMain(RouteFileLoader routes, CliConsole console) {
        Path folder = Path.of(files.get(0)).toAbsolutePath().resolveSibling("");
        Main main = new Main();
        main.setDefaultPropertyPlaceholderLocation("false");
        main.setInitialProperties(loadProperties(folder, console));
        for (String property : properties) {
            String[] nameAndValue = property.split("=", 2);
            if (nameAndValue.length < 2 || nameAndValue[0].isBlank()) {
                throw CliException.usageError("--property takes NAME=VALUE");
            }
            main.addOverrideProperty(nameAndValue[0].strip(), nameAndValue[1]);
        }

        main.setRoutesCollector(routes);
        main.configure().withSourceLocationEnabled(true).withShutdownTimeout(CamelRuntime.SHUTDOWN_SECONDS);
        return main;
    }

    private Runnable installHttpServer(Main main, CliConsole console) {
        if (port == null) {
            if (host != null || tokenFile != null) {
                throw CliException.usageError("--host and --token-file need --port");
            }
            return () -> {};
        }
        String token = tokenFile == null
                ? null
                : RouteFileLoader.readText(tokenFile, console).strip();
        return RouteHttpServer.install(main, requireNonNullElse(host, "127.0.0.1"), port, token, console);
    }

    private Properties loadProperties(Path folder, CliConsole console) {
        Path defaultFile = folder.resolve("application.properties");
        String file = propertiesFile == null && Files.exists(defaultFile) ? defaultFile.toString() : propertiesFile;
        Properties values = new Properties();
        // Without the trailing slash, Camel would treat a directory with a dot in its name as a file.
        values.put(
                "camel.component.kamelet.location",
                "file:" + folder + "/,file:" + folder + "/kamelets/,classpath:kamelets");
        if (file != null && file.matches("(?i).*\\.(ya?ml|json)")) {
            throw CliException.usageError("--properties takes a file of NAME=VALUE lines, not YAML or JSON");
        }
        if (file != null) {
            try {
                values.putAll(PropertiesFile.parse(RouteFileLoader.readText(file, console)));
            } catch (IOException | IllegalArgumentException e) {
                throw CliException.usageError(file + ": " + e.getMessage(), e);
            }
        }
        return values;
    }

    private static int start(Main main, RouteFileLoader routes) {
        try {
            main.start();
        } catch (RuntimeException e) {
            if (main.getCamelContext() == null) {
                throw e;
            }
            Optional<CliException> known = ErrorMessages.findCause(e, CliException.class);
            if (known.isPresent()) {
                throw known.get();
            }
            if (isPropertyError(e)) {
                throw CliException.usageError("Invalid property: " + ErrorMessages.explain(e), e);
            }
            throw routes.locateError(e, main.getCamelContext()).mapMessage(RouteErrorHints::withHint);
        }
        int count = (int) main.getCamelContext().getRoutes().stream()
                .filter(route -> !route.isCreatedByKamelet())
                .count();
        if (count == 0) {
            throw RouteFileLoader.noRouteError(routes);
        }
        return count;
    }

    /** Recognizes the messages with which Camel Main reports a property that it cannot set. */
    private static boolean isPropertyError(RuntimeException failure) {
        return ErrorMessages.causeChain(failure).stream()
                .anyMatch(each -> String.valueOf(each.getMessage())
                        .matches("(?s)Error (configuring property: |binding property \\()camel\\..*"));
    }
}
