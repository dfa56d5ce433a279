package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.TagDatabase;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.CommandCodeType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds the registry of all soh operations, and defines those that concern the reader itself. */
final class SohOperations {
    private static final Duration BOOT_TIME = Duration.ofSeconds(1);

    private static final FieldSpec<Boolean> ON =
            FieldSpec.of("on", BooleanType.PLAIN, "Whether to switch the radio on.");
    private static final FieldSpec<Number> COUNT = FieldSpec.of(
                    "count", NumberType.of(1, 255), "The maximum number of records to return.")
            .withDefault(255);
    private static final FieldSpec<Boolean> REMOVE = FieldSpec.of(
                    "remove",
                    BooleanType.PLAIN,
                    "Whether to delete the returned records from the database. This cannot be undone.")
            .withDefault(false);
    private static final FieldSpec<Number> CODE =
            FieldSpec.of("code", new CommandCodeType(1), "The command code, such as \"0x34\".");
    private static final FieldSpec<byte[]> DATA = FieldSpec.of(
                    "data", BytesType.between(0, 0xFFFE), "The data that follows the command code.")
            .optional();

    static final OperationRegistry<SohDriver> REGISTRY = new OperationRegistry<>(all(), unsupported());

    private SohOperations() {}

    static SingleCommandOperation<SohDriver> command(int code, String name, Harm harm, String description) {
        return new SingleCommandOperation<>(SohOperations::sendCommand, code, name, harm, description);
    }

    private static Frame sendCommand(
            SohDriver driver, CommandChannel channel, Request request, String name, FieldValues arguments) {
        return SohErrors.requireSuccess(channel.session(), name, channel.send(request));
    }

    private static Frame switchRadio(
            SohDriver driver, CommandChannel channel, Request request, String name, FieldValues arguments) {
        return RadioState.of(channel.session())
                .change(
                        RadioState.Cause.SWITCHED_OFF,
                        !arguments.get(ON),
                        () -> sendCommand(driver, channel, request, name, arguments));
    }

    private static List<Operation<SohDriver>> all() {
        List<Operation<SohDriver>> all = new ArrayList<>();
        all.add(CommonOperations.inventory(SohCodec.INVENTORY));
        all.add(info());
        all.addAll(SohTagAccess.operations());
        all.addAll(SohConfig.operations());
        all.addAll(database());
        all.add(new SingleCommandOperation<SohDriver>(
                        SohOperations::switchRadio,
                        SohCodec.SET_RADIO,
                        "setRadio",
                        Harm.CHANGES,
                        "Switches the radio on or off. While the radio is off, the reader reads no tags.")
                .takes(ON)
                .example("{'on':true}"));
        all.add(SohAntennaReport.operation());
        all.add(SohConfig.reset());
        all.add(SohFirmwareUpdate.operation());
        all.add(command(SohCodec.RESTART, "restart", Harm.CHANGES, "Restarts the reader.")
                .onSuccess((driver, channel, values, result) -> channel.onReaderRestart(BOOT_TIME)));
        all.add(raw());
        return all;
    }

    private static Map<String, String> unsupported() {
        String noLock = "the protocol soh has no command that locks a tag. Use a reader of the protocol mm";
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
        return new CompositeOperation<SohDriver>(
                        "info", Harm.NONE, "Returns the firmware version and the serial number.")
                .sends(SohCodec.READ_VERSION, SohCodec.READ_PRODUCT_CODE)
                .returns("firmware", "serialNumber")
                .runs((driver, channel) -> {
                    Frame version = SohErrors.requireSuccess(
                            channel.session(), "info", channel.send(Request.of(SohCodec.READ_VERSION)));
                    Map<String, Object> result = ResultMaps.of("firmware", text(version));
                    channel.sendIfSupported(Request.of(SohCodec.READ_PRODUCT_CODE))
                            .filter(reply -> reply.status() == SohCodec.OK)
                            .ifPresent(reply -> result.put("serialNumber", text(reply)));
                    return result;
                });
    }

    /** Decodes a text of up to 16 characters. The vendor's manual does not say whether a shorter text is padded. */
    private static String text(Frame reply) {
        return TextUtils.decodeAscii(reply.data(), 0, reply.data().length);
    }

    private static List<Operation<SohDriver>> database() {
        return List.of(
                new CompositeOperation<SohDriver>(
                                "countDatabase",
                                Harm.NONE,
                                "Counts the reads in the reader's tag database. Requires continuousMode.")
                        .sends(SohCodec.COUNT_DATABASE)
                        .returns("count")
                        .runs((driver, channel) ->
                                ResultMaps.of("count", driver.database().count(channel))),
                new CompositeOperation<SohDriver>(
                                "readDatabase",
                                Harm.NONE,
                                "Returns reads from the reader's tag database, as events with the current time."
                                        + " Requires continuousMode.")
                        .sends(SohCodec.READ_DATABASE)
                        .takes(COUNT, REMOVE)
                        .irreversibleWhen(arguments -> arguments.get(REMOVE))
                        .returns("tags")
                        .example("{'count':10}")
                        .preparedBy((arguments, context) -> (driver, channel) -> {
                            List<TagDatabase.StoredRecord> records = arguments.get(REMOVE)
                                    ? driver.database().remove(channel, arguments.getInt(COUNT))
                                    : driver.database().peek(channel, arguments.getInt(COUNT));
                            List<TagRead> reads = records.stream()
                                    .flatMap(record -> Stream.ofNullable(record.read()))
                                    .toList();
                            return ResultMaps.of("tags", CommonOperations.events(reads, context));
                        }),
                command(
                        SohCodec.CLEAR_DATABASE,
                        "clearDatabase",
                        Harm.IRREVERSIBLE,
                        "Deletes all reads from the reader's tag database."));
    }

    private static Operation<SohDriver> raw() {
        return new CompositeOperation<SohDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any command once, and returns the data that follows the status of the reply.")
                .takes(CODE, DATA)
                .returns("data")
                .example("{'code':'0x3E','data':'04'}")
                .preparedBy((arguments, context) -> {
                    Request request = Request.of(arguments.getInt(CODE), DATA.encode(arguments))
                            .changing()
                            .secret();
                    if (readsPasswords(request)) {
                        context.requireRevealSecrets("Reading the reserved bank");
                    }
                    return (driver, channel) -> {
                        Request sent = request.code() == SohCodec.INVENTORY
                                ? request.inventory(driver.duration(channel))
                                : request;
                        driver.invalidateDuration();
                        return ResultMaps.of(
                                "data",
                                Hex.format(sendCommand(driver, channel, sent, request.toString(), arguments)
                                        .data()));
                    };
                });
    }

    /** Returns whether the request reads the reserved bank. The bank byte follows the tag id and the password. */
    private static boolean readsPasswords(Request request) {
        byte[] data = request.data();
        int bankAt = data.length == 0 ? 0 : 1 + 2 * (data[0] & 0xFF) + 4;
        return request.code() == SohCodec.READ_TAG && bankAt < data.length && (data[bankAt] & 3) == 0;
    }
}
