package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Spelling;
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
    private static final Pattern WORD = Pattern.compile("--?[A-Za-z][\\w-]{0,30}|(?!\\p{XDigit}+$)[A-Za-z]{1,20}");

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

    private final Console console;

    Rfid(Console console) {
        this.console = console;
    }

    public static void main(String[] args) {
        Console console = Console.ofProcess();
        Runtime.getRuntime().addShutdownHook(new Thread(console.stop()::requestAndWait, "rfid-stop"));
        System.exit(new Rfid(console).execute(Arguments.mended(args)));
    }

    /** Gives the exit status. */
    int execute(String... args) {
        Secrets secrets = new Secrets(args);
        CommandLine commands = commands();
        try (Log log = console.log().install(secrets)) {
            CommandLine.ParseResult parsed = commands.parseArgs(Arguments.withHelpAsAFlag(args));
            if (parsed.isVersionHelpRequested()) {
                console.data(
                        "rfid " + requireNonNullElse(Rfid.class.getPackage().getImplementationVersion(), "unpackaged"));
                return Failure.NONE;
            }
            CommandLine chosen = parsed.asCommandLineList().get(parsed.hasSubcommand() ? 1 : 0);
            if (parsed.isUsageHelpRequested() || chosen.isUsageHelpRequested()) {
                usage(chosen).forEach(console::data);
                return Failure.NONE;
            }
            if (!(chosen.getCommand() instanceof Subcommand subcommand)) {
                usage(commands).forEach(console::say);
                return Failure.WRONG_CALL;
            }
            log.configure(subcommand.logLevel(), verbose, trace);
            return subcommand.run(console);
        } catch (ParameterException e) {
            console.say("rfid: " + secrets.hide(explain(e)));
            console.say("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return Failure.WRONG_CALL;
        } catch (Console.Closed e) {
            return e.status(console);
        } catch (OutOfMemoryError e) {
            console.say("rfid: Out of memory. Give Java more, as with JAVA_OPTS=-Xmx1g");
            return Failure.FAILED;
        } catch (Exception e) {
            console.say("rfid: " + secrets.hide(Failure.explain(e)));
            if (verbose) {
                Log.stackTrace(e).map(secrets::hide).forEach(console::say);
            }
            return e instanceof Failure failure ? failure.status() : Failure.FAILED;
        }
    }

    CommandLine commands() {
        CommandLine commands = new CommandLine(this);
        Stream.of(
                        new Demo(),
                        new Probe(),
                        new Watch(),
                        new Send(),
                        new ListOperations(),
                        new Run(),
                        new Decode(),
                        new Check(),
                        new Simulate())
                .forEach(commands::addSubcommand);
        commands.getSubcommands()
                .values()
                .forEach(each -> each.getCommandSpec()
                        .usageMessage()
                        .footerHeading("%nExamples:%n")
                        .sortOptions(false)
                        .sortSynopsis(false));
        UsageMessageSpec usage = commands.getCommandSpec().usageMessage();
        usage.footer(Stream.concat(Stream.of(usage.footer()), notes()).toArray(String[]::new));
        return commands.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(28)
                .registerConverter(Duration.class, Arguments::seconds)
                .registerConverter(RfidProtocol.class, Arguments::protocol);
    }

    private static Stream<String> notes() {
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
        if (!WORD.matcher(first).matches()) {
            return command.getParent() == null
                    ? "A command comes first. Choose from "
                            + String.join(", ", command.getSubcommands().keySet()) + "."
                    : "There are too many arguments. Put a URI or JSON in quotes.";
        }
        if (first.startsWith("-")) {
            return Spelling.unknown(
                    "option",
                    first,
                    command.getCommandSpec().options().stream()
                            .map(CommandLine.Model.OptionSpec::longestName)
                            .toList());
        }
        return command.getParent() == null
                ? Spelling.unknown("command", first, command.getSubcommands().keySet())
                : "The argument '" + first + "' is one too many."
                        + (command.getCommand() instanceof Send ? " " + Send.FORM : "");
    }
}
