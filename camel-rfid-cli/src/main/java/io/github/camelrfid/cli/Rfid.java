package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.command.check.CheckCommand;
import io.github.camelrfid.cli.command.commission.CommissionCommand;
import io.github.camelrfid.cli.command.decode.DecodeCommand;
import io.github.camelrfid.cli.command.demo.DemoCommand;
import io.github.camelrfid.cli.command.encode.EncodeCommand;
import io.github.camelrfid.cli.command.operations.OperationsCommand;
import io.github.camelrfid.cli.command.probe.ProbeCommand;
import io.github.camelrfid.cli.command.run.RunCommand;
import io.github.camelrfid.cli.command.send.SendCommand;
import io.github.camelrfid.cli.command.serve.ReplayCommand;
import io.github.camelrfid.cli.command.serve.ServeCommand;
import io.github.camelrfid.cli.command.simulate.SimulateCommand;
import io.github.camelrfid.cli.command.track.TrackCommand;
import io.github.camelrfid.cli.command.watch.WatchCommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.error.SecretMasker;
import io.github.camelrfid.cli.log.CliLog;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.time.Duration;
import java.util.List;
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

/**
 * The entry point of the {@code rfid} command. It parses the arguments, runs a subcommand, and turns any failure into a
 * message and an exit status.
 */
@Command(
        name = "rfid",
        description = "Reads and writes RFID tags through Apache Camel routes.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExamples:%n",
        footer = {"  rfid demo", "  rfid watch rfid:mm:sim", "  rfid watch rfid:mm:tcp:192.168.1.20", ""})
public final class Rfid {
    /**
     * Matches the arguments that an error message may quote: option names, and short words that are not hex. Any other
     * argument could be a password.
     */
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
            description = "Log debug messages and stack traces.")
    boolean verbose;

    @Option(names = "--trace", scope = ScopeType.INHERIT, order = 99, description = "Log each frame in hex.")
    boolean trace;

    private final CliConsole console;

    public Rfid(CliConsole console) {
        this.console = console;
    }

    public static void main(String[] args) {
        // No option has one of these types, and picocli would delay the start by loading each of them.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        CliConsole console = CliConsole.ofProcess();
        Runtime.getRuntime().addShutdownHook(new Thread(console.shutdown()::requestAndWait, "rfid-stop"));
        System.exit(new Rfid(console).execute(ArgumentParser.restoreNonAscii(args)));
    }

    /** Runs the command and returns its exit status. */
    int execute(String... args) {
        SecretMasker masker = new SecretMasker(args);
        CommandLine commands = commands(args.length == 0 ? "" : args[0]);
        try (CliLog log = console.log().install(masker)) {
            CommandLine.ParseResult parsed = commands.parseArgs(ArgumentParser.rewriteHelpCommand(args));
            if (parsed.isVersionHelpRequested()) {
                console.printOut(
                        "rfid " + requireNonNullElse(Rfid.class.getPackage().getImplementationVersion(), "unpackaged"));
                return ExitStatus.OK;
            }
            CommandLine chosen = parsed.asCommandLineList().get(parsed.hasSubcommand() ? 1 : 0);
            if (parsed.isUsageHelpRequested() || chosen.isUsageHelpRequested()) {
                usage(chosen).forEach(console::printOut);
                return ExitStatus.OK;
            }
            if (!(chosen.getCommand() instanceof Subcommand subcommand)) {
                usage(commands).forEach(console::printErr);
                return ExitStatus.USAGE;
            }
            log.configure(subcommand.logLevel(), verbose, trace);
            return subcommand.run(console);
        } catch (ParameterException e) {
            console.printErr("rfid: " + masker.mask(explain(e)));
            console.printErr("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return ExitStatus.USAGE;
        } catch (CliConsole.OutputClosedException e) {
            return e.report(console);
        } catch (OutOfMemoryError e) {
            console.printErr("rfid: Out of memory. Increase the heap size, for example with JAVA_OPTS=-Xmx1g");
            return ExitStatus.FAILED;
        } catch (StackOverflowError e) {
            // Deeply nested input, such as an expression in a route file, can overflow the stack in Camel's parsers.
            console.printErr("rfid: The input is nested too deeply. Check its brackets and placeholders");
            return ExitStatus.USAGE;
        } catch (Exception e) {
            console.printErr("rfid: " + masker.mask(ErrorMessages.explain(e)));
            if (verbose) {
                CliLog.stackTrace(e).map(masker::mask).forEach(console::printErr);
            }
            return e instanceof CliException failure ? failure.exitStatus() : ExitStatus.FAILED;
        }
    }

    /** Returns the picocli model of {@code rfid} and its subcommands. */
    public CommandLine commands() {
        return commands("");
    }

    /**
     * Returns the picocli model of the command line. If the first argument names a subcommand, the other subcommands
     * are left out. This shortens the start, because picocli inspects each subcommand by reflection.
     */
    private CommandLine commands(String firstArgument) {
        CommandLine commands = new CommandLine(this);
        List<Subcommand> all = List.of(
                new DemoCommand(),
                new ProbeCommand(),
                new WatchCommand(),
                new TrackCommand(),
                new SendCommand(),
                new OperationsCommand(),
                new RunCommand(),
                new ServeCommand(),
                new ReplayCommand(),
                new DecodeCommand(),
                new EncodeCommand(),
                new CommissionCommand(),
                new CheckCommand(),
                new SimulateCommand());
        all.stream()
                .filter(each ->
                        firstArgument.equals(requireNonNull(each.getClass().getAnnotation(Command.class))
                                .name()))
                .findAny()
                .map(List::of)
                .orElse(all)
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
                "Exit status: 0 on success, 1 on failure, 2 for invalid arguments or URIs.");
    }

    private static Stream<String> usage(CommandLine command) {
        return command.getUsageMessage(CommandLine.Help.Ansi.OFF).lines();
    }

    private static String explain(ParameterException error) {
        if (!(error instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return String.valueOf(error.getMessage());
        }
        CommandLine command = error.getCommandLine();
        String first = unmatched.getUnmatched().get(0).split("=", 2)[0];
        if (!SAFE_TO_QUOTE.matcher(first).matches()) {
            return command.getParent() == null
                    ? "The first argument must be a command. Choose from "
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
                : "Unexpected argument '" + first + "'."
                        + (command.getCommand() instanceof SendCommand ? " " + SendCommand.REQUEST_HINT : "");
    }
}
