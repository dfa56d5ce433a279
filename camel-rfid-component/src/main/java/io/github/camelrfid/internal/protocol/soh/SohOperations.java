package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.TagDatabase;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.CommandCode;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The table of the reader's operations, and its rows that stand for one command each. */
final class SohOperations {
    private static final Duration BOOT = Duration.ofSeconds(1);

    private static final Field<Boolean> ON = Field.of("on", Flag.PLAIN, "Whether it sends.");
    private static final Field<Number> COUNT =
            Field.of("count", Amount.of(1, 255), "The most records to give.").orElse(255);
    private static final Field<Boolean> REMOVE = Field.of(
                    "remove", Flag.PLAIN, "Whether they leave the database. That cannot be undone.")
            .orElse(false);
    private static final Field<Number> CODE = Field.of("code", new CommandCode(1), "The command, such as \"0x34\".");
    private static final Field<byte[]> DATA = Field.of("data", Octets.between(0, 0xFFFE), "What follows the command.")
            .optional();

    static final Operations<SohDriver> TABLE = new Operations<>(all(), lacked());

    private SohOperations() {}

    static Command<SohDriver> row(int code, String name, Harm harm, String description) {
        return new Command<>(SohOperations::carry, code, name, harm, description);
    }

    private static Frame carry(
            SohDriver driver, CommandChannel channel, Request request, String name, Values arguments) {
        return SohErrors.accepted(channel.session(), name, channel.send(request));
    }

    private static Frame switchRadio(
            SohDriver driver, CommandChannel channel, Request request, String name, Values arguments) {
        return RadioState.of(channel.session())
                .change(
                        RadioState.Cause.SWITCHED_OFF,
                        !arguments.get(ON),
                        () -> carry(driver, channel, request, name, arguments));
    }

    private static List<Operation<SohDriver>> all() {
        List<Operation<SohDriver>> all = new ArrayList<>();
        all.add(CommonOperations.inventory(SohWire.INVENTORY));
        all.add(info());
        all.addAll(SohTag.operations());
        all.addAll(SohConfig.operations());
        all.addAll(database());
        all.add(new Command<SohDriver>(
                        SohOperations::switchRadio,
                        SohWire.SET_RADIO,
                        "setRadio",
                        Harm.CHANGES,
                        "Switches the radio on or off. While it is off, no tag is seen.")
                .takes(ON)
                .example("{'on':true}"));
        all.add(SohAntennaReport.operation());
        all.add(SohConfig.reset());
        all.add(SohFirmwareUpdate.operation());
        all.add(row(SohWire.RESTART, "restart", Harm.CHANGES, "Restarts the reader.")
                .then((driver, channel, values, result) -> channel.onReaderRestart(BOOT)));
        all.add(raw());
        return all;
    }

    private static Map<String, String> lacked() {
        String noLock = "the protocol soh has no command that locks a tag. A reader of the protocol mm has";
        return Map.of(
                "lock",
                noLock,
                "unlock",
                noLock,
                "permalock",
                noLock,
                "markTag",
                "only the protocol mm marks tags",
                "getGpio",
                "the protocol soh has no GPIO",
                "setOutput",
                "the protocol soh has no GPIO");
    }

    private static Operation<SohDriver> info() {
        return new Procedure<SohDriver>("info", Harm.NONE, "Tells the firmware's version and the serial number.")
                .sends(SohWire.READ_VERSION, SohWire.READ_PRODUCT_CODE)
                .returns("firmware", "serialNumber")
                .does((driver, channel) -> {
                    Frame version = SohErrors.accepted(
                            channel.session(), "info", channel.send(Request.of(SohWire.READ_VERSION)));
                    Map<String, Object> result = Results.of("firmware", text(version));
                    channel.sendIfSupported(Request.of(SohWire.READ_PRODUCT_CODE))
                            .filter(reply -> reply.status() == SohWire.OK)
                            .ifPresent(reply -> result.put("serialNumber", text(reply)));
                    return result;
                });
    }

    /** Up to 16 characters; the manual does not say whether a shorter text is padded. */
    private static String text(Frame reply) {
        return Texts.ascii(reply.data(), 0, reply.data().length);
    }

    private static List<Operation<SohDriver>> database() {
        return List.of(
                new Procedure<SohDriver>(
                                "countDatabase", Harm.NONE, "Counts the stored reads. It needs continuousMode.")
                        .sends(SohWire.COUNT_DATABASE)
                        .returns("count")
                        .does((driver, channel) ->
                                Results.of("count", driver.database().count(channel))),
                new Procedure<SohDriver>(
                                "readDatabase",
                                Harm.NONE,
                                "Gives stored reads, each as an event with the present time. It needs continuousMode.")
                        .sends(SohWire.READ_DATABASE)
                        .takes(COUNT, REMOVE)
                        .irreversibleWhen(arguments -> arguments.get(REMOVE))
                        .returns("tags")
                        .example("{'count':10}")
                        .plans((arguments, terms) -> (driver, channel) -> {
                            List<TagDatabase.StoredRecord> records = arguments.get(REMOVE)
                                    ? driver.database().remove(channel, arguments.number(COUNT))
                                    : driver.database().peek(channel, arguments.number(COUNT));
                            List<TagRead> reads = records.stream()
                                    .flatMap(record -> Stream.ofNullable(record.read()))
                                    .toList();
                            return Results.of("tags", CommonOperations.events(reads, terms));
                        }),
                row(SohWire.CLEAR_DATABASE, "clearDatabase", Harm.IRREVERSIBLE, "Deletes all stored reads."));
    }

    private static Operation<SohDriver> raw() {
        return new Procedure<SohDriver>(
                        "raw", Harm.IRREVERSIBLE, "Sends any command once, and gives what follows the reply's status.")
                .takes(CODE, DATA)
                .returns("data")
                .example("{'code':'0x3E','data':'04'}")
                .plans((arguments, terms) -> {
                    Request request = Request.of(arguments.number(CODE), DATA.encode(arguments))
                            .changing()
                            .secret();
                    if (readsPasswords(request)) {
                        terms.requireRevealSecrets("Reading the bank reserved");
                    }
                    return (driver, channel) -> {
                        Request sent = request.code() == SohWire.INVENTORY
                                ? request.inventory(driver.duration(channel))
                                : request;
                        driver.forgetDuration();
                        return Results.of(
                                "data",
                                Hex.format(carry(driver, channel, sent, request.toString(), arguments)
                                        .data()));
                    };
                });
    }

    /** The bank follows the id and the password. */
    private static boolean readsPasswords(Request request) {
        byte[] data = request.data();
        int bankAt = data.length == 0 ? 0 : 1 + 2 * (data[0] & 0xFF) + 4;
        return request.code() == SohWire.READ_TAG && bankAt < data.length && (data[bankAt] & 3) == 0;
    }
}
