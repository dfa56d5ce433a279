package io.github.camelrfid.compatibility.api;

import io.github.camelrfid.cli.Rfid;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The commands of {@code rfid}, with their arguments and flags. */
final class CommandLineFacts {
    private CommandLineFacts() {}

    /** The command line has no Java API, so its model is reached by reflection. */
    static void tell(Consumer<String> facts) throws ReflectiveOperationException {
        Constructor<?> constructor = Rfid.class.getDeclaredConstructors()[0];
        Method commands = Rfid.class.getDeclaredMethod("commands");
        constructor.setAccessible(true);
        commands.setAccessible(true);
        Object rfid = constructor.newInstance(new Object[constructor.getParameterCount()]);
        tell(((CommandLine) commands.invoke(rfid)).getCommandSpec(), facts);
    }

    private static void tell(CommandSpec command, Consumer<String> facts) {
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
        command.subcommands().values().forEach(subcommand -> tell(subcommand.getCommandSpec(), facts));
    }

    private static void describe(String subject, ArgSpec argument, Consumer<String> facts) {
        facts.accept(subject);
        if (argument.type().isEnum()) {
            Stream.of(argument.type().getEnumConstants())
                    .forEach(choice -> facts.accept(subject + ", and can be " + choice));
        }
    }
}
