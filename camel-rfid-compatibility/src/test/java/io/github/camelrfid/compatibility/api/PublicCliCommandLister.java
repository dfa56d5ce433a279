package io.github.camelrfid.compatibility.api;

import io.github.camelrfid.cli.Rfid;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Collects the {@code docs/api.txt} entries for the commands of {@code rfid}, their arguments and their flags. */
final class PublicCliCommandLister {
    private PublicCliCommandLister() {}

    static void collect(Consumer<String> facts) {
        collect(new Rfid(null).commands().getCommandSpec(), facts);
    }

    private static void collect(CommandSpec command, Consumer<String> facts) {
        String subject = "cli " + command.qualifiedName();
        facts.accept(subject);
        command.positionalParameters()
                .forEach(argument -> describe(
                        subject + " argument " + argument.index() + " is "
                                + (argument.required() ? "needed" : "optional"),
                        argument,
                        facts));
        for (OptionSpec option : command.options()) {
            if (!option.inherited()) {
                Stream.of(option.names())
                        .forEach(name -> describe(
                                subject + " " + name + (option.arity().max() > 0 ? " VALUE" : ""), option, facts));
            }
        }
        command.subcommands().values().forEach(subcommand -> collect(subcommand.getCommandSpec(), facts));
    }

    private static void describe(String subject, ArgSpec argument, Consumer<String> facts) {
        facts.accept(subject);
        if (argument.type().isEnum()) {
            Stream.of(argument.type().getEnumConstants())
                    .forEach(choice -> facts.accept(subject + ", and can be " + choice));
        }
    }
}
