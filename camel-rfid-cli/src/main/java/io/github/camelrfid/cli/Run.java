package io.github.camelrfid.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.camel.main.Main;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs YAML routes on Camel Main. */
@Command(
        name = "run",
        header = "Run routes that are written in YAML.",
        description = "Beside rfid: they can use file, kafka, log, direct, seda, timer, bean and Kamelets."
                + " The file application.properties beside the first route file is read, if there is one.",
        footer = {"  rfid run routes.yaml", "  rfid run routes.yaml --property reader=rfid:mm:tcp:192.168.1.20"})
final class Run implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "ROUTES.yaml", description = "Routes, or Kamelets in NAME.kamelet.yaml.")
    List<String> files = new ArrayList<>();

    @Option(
            names = {"-p", "--property"},
            paramLabel = "NAME=VALUE",
            description = "A value for {{NAME}}, or one of Camel's own properties.")
    List<String> properties = new ArrayList<>();

    @Option(
            names = "--properties",
            paramLabel = "FILE",
            description = "Read this file instead of application.properties.")
    @Nullable
    String propertiesFile;

    @Option(names = "--seconds", paramLabel = "S", description = "End after S seconds.")
    @Nullable
    Duration seconds;

    @Override
    public Level logLevel() {
        return Level.INFO;
    }

    @Override
    public int run(Console console) throws InterruptedException {
        RouteFiles routes = new RouteFiles(files, console);
        Main main = main(routes, console);
        try (Stop.Hold hold = console.stop().hold()) {
            try {
                int count = start(main, routes);
                console.say("Running " + count + (count == 1 ? " route" : " routes") + ". Ctrl-C stops.");
                console.stop().await(seconds);
            } finally {
                main.stop();
                // After a signal, the process ends with the hold.
                console.log().close();
            }
        }
        return Failure.NONE;
    }

    private Main main(RouteFiles routes, Console console) {
        Path folder = Path.of(files.get(0)).toAbsolutePath().resolveSibling("");
        Main main = new Main();
        main.setDefaultPropertyPlaceholderLocation("false");
        main.setInitialProperties(propertiesIn(folder, console));
        for (String property : properties) {
            String[] nameAndValue = property.split("=", 2);
            if (nameAndValue.length < 2 || nameAndValue[0].isBlank()) {
                throw Failure.wrongCall("--property takes NAME=VALUE");
            }
            main.addOverrideProperty(nameAndValue[0].strip(), nameAndValue[1]);
        }

        main.setRoutesCollector(routes);
        main.configure().withSourceLocationEnabled(true).withShutdownTimeout(Endpoints.SHUTDOWN_SECONDS);
        return main;
    }

    private Properties propertiesIn(Path folder, Console console) {
        Path beside = folder.resolve("application.properties");
        String file = propertiesFile == null && Files.exists(beside) ? beside.toString() : propertiesFile;
        Properties values = new Properties();
        // Without its slash, Camel would take a folder with a dot in its name for a file.
        values.put(
                "camel.component.kamelet.location",
                "file:" + folder + "/,file:" + folder + "/kamelets/,classpath:kamelets");
        if (file != null && file.matches("(?i).*\\.(ya?ml|json)")) {
            throw Failure.wrongCall("--properties takes a file of lines such as NAME=VALUE, and neither YAML nor JSON");
        }
        if (file != null) {
            try {
                values.load(new StringReader(RouteFiles.text(file, console)));
            } catch (IOException | IllegalArgumentException e) {
                throw Failure.wrongCall(file + ": " + e.getMessage(), e);
            }
            values.replaceAll((name, value) -> value.toString().stripTrailing());
        }
        return values;
    }

    private static int start(Main main, RouteFiles routes) {
        try {
            main.start();
        } catch (RuntimeException e) {
            if (main.getCamelContext() == null) {
                throw e;
            }
            if (isOfAProperty(e)) {
                throw Failure.wrongCall("In the properties: " + Failure.explain(e), e);
            }
            throw routes.blame(e, main.getCamelContext()).reworded(RouteSlips::advised);
        }
        int count = (int) main.getCamelContext().getRoutes().stream()
                .filter(route -> !route.isCreatedByKamelet())
                .count();
        if (count == 0) {
            throw RouteFiles.withoutRoute(routes);
        }
        return count;
    }

    /** Camel Main names the property that it cannot set. */
    private static boolean isOfAProperty(RuntimeException failure) {
        return Failure.chain(failure).stream()
                .anyMatch(each -> String.valueOf(each.getMessage())
                        .matches("(?s)Error (configuring property: |binding property \\()camel\\..*"));
    }
}
