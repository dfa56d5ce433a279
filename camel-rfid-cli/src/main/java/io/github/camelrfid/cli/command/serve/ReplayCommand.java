package io.github.camelrfid.cli.command.serve;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code replay} command: resends, lists or discards the events that a gateway's webhook has refused. */
@Command(
        name = "replay",
        header = "Resend the events that a gateway's webhook has refused.",
        description = "A gateway sets an event aside if its webhook answers 400, 413 or 422. This command also works"
                + " while the gateway runs. It exits with 1 if events remain set aside.",
        footer = {"  rfid replay site.yaml erp --list", "  rfid replay site.yaml erp"})
public final class ReplayCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "SITE.yaml", description = "The gateway's site file.")
    String file = "";

    @Parameters(index = "1", paramLabel = "OUTPUT", description = "The name of the webhook in the site file.")
    String output = "";

    @Option(names = "--list", description = "Print the events and the reasons as JSON lines, and send nothing.")
    boolean list;

    @Option(names = "--discard", description = "Print the events as --list does, and delete them.")
    boolean discard;

    @Override
    public int run(CliConsole console) throws Exception {
        if (list && discard) {
            throw CliException.usageError("Use either --list or --discard");
        }
        GatewayRunner runner = new GatewayRunner(console);
        if (list || discard) {
            runner.listSetAside(file, output, discard);
            return ExitStatus.OK;
        }
        return runner.replay(file, output);
    }
}
