package io.github.camelrfid.cli.command.serve;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code serve} command. Picocli loads this class whichever command runs. The code that uses the gateway is
 * therefore in {@link GatewayRunner}, so that other commands do not load the gateway's classes.
 */
@Command(
        name = "serve",
        header = "Run a gateway from a site file, with a live web page.",
        description = "Delivers the events of the site's readers to MQTT, webhooks, SQL, Kafka and files."
                + " Each output has its own backlog on disk.",
        footer = {"  rfid serve --demo", "  rfid serve site.yaml --check", "  rfid serve site.yaml"})
public final class ServeCommand implements Subcommand {
    @Parameters(arity = "0..1", paramLabel = "SITE.yaml", description = "The site file, in YAML or JSON.")
    @Nullable
    String file;

    @Option(names = "--check", description = "Validate the site file, and open no reader, output or port.")
    boolean check;

    @Option(names = "--demo", description = "Serve simulated readers with moving tags, without a site file.")
    boolean demo;

    @Option(names = "--port", paramLabel = "PORT", description = "The HTTP port of the demo. The default is 8080.")
    @Nullable
    Integer port;

    @Option(names = "--seconds", paramLabel = "S", description = "Stop after S seconds.")
    @Nullable
    Duration seconds;

    @Override
    public Level logLevel() {
        return Level.INFO;
    }

    @Override
    public int run(CliConsole console) throws Exception {
        if (demo == (file != null) || (demo && check)) {
            throw CliException.usageError("Name a site file, as in 'rfid serve site.yaml', or use only --demo");
        }
        if (port != null && (!demo || port < 0 || port > 0xFFFF)) {
            throw CliException.usageError(
                    demo ? "--port must be from 0 to 65535" : "--port is for --demo. Set http.port in the site file");
        }
        GatewayRunner runner = new GatewayRunner(console);
        if (file == null) {
            runner.serveDemo(requireNonNullElse(port, 8080), seconds);
        } else if (check) {
            runner.check(file);
        } else {
            runner.serve(file, seconds);
        }
        return ExitStatus.OK;
    }
}
