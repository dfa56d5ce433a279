package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.command.check.CheckCommand;
import io.github.camelrfid.cli.command.decode.DecodeCommand;
import io.github.camelrfid.cli.command.demo.DemoCommand;
import io.github.camelrfid.cli.command.operations.OperationsCommand;
import io.github.camelrfid.cli.command.probe.ProbeCommand;
import io.github.camelrfid.cli.command.run.RunCommand;
import io.github.camelrfid.cli.command.send.SendCommand;
import io.github.camelrfid.cli.command.simulate.SimulateCommand;
import io.github.camelrfid.cli.command.watch.WatchCommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.SecretMasker;
import io.github.camelrfid.cli.log.CliLog;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command {@code rfid}: reads the arguments, runs a subcommand, and turns its failure into a message and a status. */
@Command(
        name = "rfid",
        description = "Reads and writes RFID tags through Apache Camel routes.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExamples:%n",
        footer = {"  rfid demo", "  rfid watch rfid:mm:sim", "  rfid watch rfid:mm:tcp:192.168.1.20", ""})
public final class Rfid {
    /** What is safe to repeat of an argument that fits nowhere: anything else may be a password. */
    private static final Pattern SAFE_TO_QUOTE =
            Pattern.compile("--?[A-Za-z][\\w-]{0,30}|(?!\\p{XDigit}+$)[A-Za-z]{1,20}");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 100,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            order = 98,
            description = "Log more, with stack traces.")
    boolean verbose;

    @Option(names = "--trace", scope = ScopeType.INHERIT, order = 99, description = "Log each frame in hex.")
    boolean trace;

    private final CliConsole console;

    public Rfid(CliConsole console) {
        this.console = console;
    }

    public static void main(String[] args) {
        CliConsole console = CliConsole.ofProcess();
        Runtime.getRuntime().addShutdownHook(new Thread(console.shutdown()::requestAndWait, "rfid-stop"));
        System.exit(new Rfid(console).execute(ArgumentParser.restoreNonAscii(args)));
    }

    /** Gives the exit status. */
    int execute(String... args) {
        SecretMasker masker = new SecretMasker(args);
        CommandLine commands = commands();
        try (CliLog log = console.log().install(masker)) {
            CommandLine.ParseResult parsed = commands.parseArgs(ArgumentParser.rewriteHelpCommand(args));
            if (parsed.isVersionHelpRequested()) {
                console.printOut(
                        "rfid " + requireNonNullElse(Rfid.class.getPackage().getImplementationVersion(), "unpackaged"));
                return CliException.EXIT_OK;
            }
            CommandLine chosen = parsed.asCommandLineList().get(parsed.hasSubcommand() ? 1 : 0);
            if (parsed.isUsageHelpRequested() || chosen.isUsageHelpRequested()) {
                usage(chosen).forEach(console::printOut);
                return CliException.EXIT_OK;
            }
            if (!(chosen.getCommand() instanceof Subcommand subcommand)) {
                usage(commands).forEach(console::printErr);
                return CliException.EXIT_USAGE;
            }
            log.configure(subcommand.logLevel(), verbose, trace);
            return subcommand.run(console);
        } catch (ParameterException e) {
            console.printErr("rfid: " + masker.mask(explain(e)));
            console.printErr("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return CliException.EXIT_USAGE;
        } catch (CliConsole.OutputClosedException e) {
            return e.report(console);
        } catch (OutOfMemoryError e) {
            console.printErr("rfid: Out of memory. Give Java more, as with JAVA_OPTS=-Xmx1g");
            return CliException.EXIT_FAILED;
        } catch (Exception e) {
            console.printErr("rfid: " + masker.mask(CliException.explain(e)));
            if (verbose) {
                CliLog.stackTrace(e).map(masker::mask).forEach(console::printErr);
            }
            return e instanceof CliException failure ? failure.exitStatus() : CliException.EXIT_FAILED;
        }
    }

    public CommandLine commands() {
        CommandLine commands = new CommandLine(this);
        Stream.of(
                        new DemoCommand(),
                        new ProbeCommand(),
                        new WatchCommand(),
                        new SendCommand(),
                        new OperationsCommand(),
                        new RunCommand(),
                        new DecodeCommand(),
                        new CheckCommand(),
                        new SimulateCommand())
                .forEach(commands::addSubcommand);
        commands.getSubcommands()
                .values()
                .forEach(each -> each.getCommandSpec()
                        .usageMessage()
                        .footerHeading("%nExamples:%n")
                        .sortOptions(false)
                        .sortSynopsis(false));
        UsageMessageSpec usage = commands.getCommandSpec().usageMessage();
        usage.footer(Stream.concat(Stream.of(usage.footer()), footerNotes()).toArray(String[]::new));
        return commands.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(28)
                .registerConverter(Duration.class, ArgumentParser::parseDuration)
                .registerConverter(RfidProtocol.class, ArgumentParser::parseProtocol);
    }

    private static Stream<String> footerNotes() {
        return Stream.of(
                "A URI is rfid:PROTOCOL:TRANSPORT[:ADDRESS][?OPTIONS].",
                Stream.of(RfidProtocol.values())
                        .map(RfidProtocol::name)
                        .collect(Collectors.joining(
                                ", ", "Protocols: ", ". Transports: tcp, serial, usb, listen, sim.")),
                "Exit status: 0, 1 when something failed, 2 for a wrong call or URI.");
    }

    private static Stream<String> usage(CommandLine command) {
        return command.getUsageMessage(CommandLine.Help.Ansi.OFF).lines();
    }

    private static String explain(ParameterException wrong) {
        if (!(wrong instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return String.valueOf(wrong.getMessage());
        }
        CommandLine command = wrong.getCommandLine();
        String first = unmatched.getUnmatched().get(0).split("=", 2)[0];
        if (!SAFE_TO_QUOTE.matcher(first).matches()) {
            return command.getParent() == null
                    ? "A command comes first. Choose from "
                            + String.join(", ", command.getSubcommands().keySet()) + "."
                    : "There are too many arguments. Put a URI or JSON in quotes.";
        }
        if (first.startsWith("-")) {
            return NameSuggestions.unknownNameMessage(
                    "option",
                    first,
                    command.getCommandSpec().options().stream()
                            .map(CommandLine.Model.OptionSpec::longestName)
                            .toList());
        }
        return command.getParent() == null
                ? NameSuggestions.unknownNameMessage(
                        "command", first, command.getSubcommands().keySet())
                : "The argument '" + first + "' is one too many."
                        + (command.getCommand() instanceof SendCommand ? " " + SendCommand.REQUEST_HINT : "");
    }
}
