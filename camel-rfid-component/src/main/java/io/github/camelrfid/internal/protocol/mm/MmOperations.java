package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.config.ConfigSchema;
import io.github.camelrfid.internal.reader.field.BitFields;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.CommandCodeType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.reader.gen2.Gen2Fields;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.Reply;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Builds the registry of all mm operations, and defines those that concern the reader itself. */
final class MmOperations {
    private static final int INFO_BYTES = 34;
    private static final int SERIAL_NUMBER_BYTES = 12;
    private static final Duration BOOT_TIME = Duration.ofMillis(600);

    private static final FieldSpec<Number> PIN = FieldSpec.of("pin", NumberType.of(1, 4), "The GPIO pin.");
    private static final FieldSpec<String> MODE = FieldSpec.of(
            "mode",
            EnumType.of("off", "inventoryAndAccess", "access"),
            "Whether the filter applies to inventories and tag commands, only to tag commands"
                    + " (access), or not at all.");
    private static final FieldSpec<byte[]> PREFIX = FieldSpec.of(
            "prefix",
            BytesType.between(1, TagId.MAX_BYTES).withCountPrefix(),
            "The bytes with which the EPC of a matching tag starts.");
    private static final FieldSpec<Number> CODE =
            FieldSpec.of("code", new CommandCodeType(1), "The command code (CID1), such as \"0x82\".");
    private static final FieldSpec<String> ACTION = FieldSpec.of(
                    "action",
                    EnumType.of("act", MmCodec.ACT).or("set", MmCodec.SET).or("get", MmCodec.GET),
                    "The action byte (CID2).")
            .withDefault("act");
    private static final FieldSpec<byte[]> DATA = FieldSpec.of(
                    "data", BytesType.between(0, 255), "The data of the request (INFO).")
            .optional();

    static final OperationRegistry<MmDriver> REGISTRY = new OperationRegistry<>(all(), unsupported());

    private MmOperations() {}

    private static SingleCommandOperation<MmDriver> command(int code, String name, Harm harm, String description) {
        return new SingleCommandOperation<>(MmOperations::sendCommand, code, name, harm, description);
    }

    private static Frame sendCommand(
            MmDriver driver, CommandChannel channel, Request request, String name, FieldValues arguments) {
        MmCodec.requireFitsInFrame(channel.session(), name, request.data().length);
        driver.restorer().requireMmSeries(channel);
        Reply reply = channel.sendAndCollect(request);
        if (!reply.complete()) {
            throw RfidExceptions.withDetail(
                    channel.noReplyFailure(request), "A model that lacks a command does not answer it");
        }
        return MmErrors.requireSuccess(channel.session(), name, reply.frames().get(0));
    }

    private static List<Operation<MmDriver>> all() {
        List<Operation<MmDriver>> all = new ArrayList<>();
        all.add(CommonOperations.inventory(MmCodec.INVENTORY));
        all.add(info());
        all.addAll(MmTagOperations.all());
        all.addAll(MmConfig.operations());
        all.addAll(readingOperations());
        all.add(beep());
        all.addAll(deviceOperations());
        all.add(raw());
        return all;
    }

    private static Map<String, String> unsupported() {
        String noDatabase = "the protocol mm has no tag database";
        return Map.of(
                "updateFirmware",
                "the protocol mm has no command for firmware updates",
                "antennaReport",
                "the protocol mm cannot measure reflected power",
                "setRadio",
                "the radio of an mm reader is on only while it reads; see pauseReading",
                "countDatabase",
                noDatabase,
                "readDatabase",
                noDatabase,
                "clearDatabase",
                noDatabase);
    }

    private static List<Operation<MmDriver>> readingOperations() {
        return List.of(
                command(
                                MmCodec.PAUSE,
                                "pauseReading",
                                Harm.CHANGES,
                                "Pauses active reading until resumeReading is sent, the reader restarts, or the"
                                        + " connection is reopened.")
                        .takes(MessageSegment.fixed(0))
                        .onSuccess((driver, channel, values, result) ->
                                driver.restorer().onUserPause(true)),
                command(MmCodec.PAUSE, "resumeReading", Harm.CHANGES, "Resumes active reading.")
                        .takes(MessageSegment.fixed(1))
                        .onSuccess((driver, channel, values, result) ->
                                driver.restorer().onUserPause(false)),
                command(MmCodec.GET_MATCH, "getMatch", Harm.NONE, "Returns the reader's EPC filter (its match).")
                        .returns(MODE, PREFIX),
                command(
                                MmCodec.SET_MATCH,
                                "setMatch",
                                Harm.CHANGES,
                                "Sets the reader's EPC filter (its match). Every tag operation replaces the filter,"
                                        + " and switches it off afterwards.")
                        .takes(
                                MODE,
                                MessageSegment.when(arguments -> !isOff(arguments), "mode is not off", PREFIX),
                                MessageSegment.when(MmOperations::isOff, "mode is off", MessageSegment.fixed(0)))
                        .example("{'mode':'access','prefix':'3034'}")
                        .example("{'mode':'off'}"),
                command(
                                MmCodec.GET_SELECT,
                                "getGen2Select",
                                Harm.NONE,
                                "Returns the radio's Gen2 Select parameters. The layout of the reply is inferred.")
                        .returns(
                                BitFields.of(
                                        1,
                                        FieldSpec.of("target", EnumType.of("S0", "S1", "S2", "S3", "SL"), "")
                                                .bits(5, 3),
                                        FieldSpec.of("action", NumberType.of(0, 7), "")
                                                .bits(2, 3),
                                        Gen2Fields.BANK.bits(0, 2)),
                                FieldSpec.of("pointerBits", NumberType.of(4, 0, 0xFFFF_FFFFL), ""),
                                FieldSpec.of("maskBits", NumberType.of(0, 255), ""),
                                FieldSpec.of("truncate", NumberType.of(0, 255), ""),
                                FieldSpec.of("mask", BytesType.between(0, 32), "")),
                command(
                                MmCodec.GET_QUERY,
                                "getGen2Query",
                                Harm.NONE,
                                "Returns the radio's Gen2 Query parameters. The layout of the reply is inferred.")
                        .returns(BitFields.of(
                                2,
                                FieldSpec.of("divideRatio", EnumType.of("8", "64/3"), "")
                                        .bit(15),
                                FieldSpec.of("cyclesPerSymbol", EnumType.of(List.of(1, 2, 4, 8)), "")
                                        .bits(13, 2),
                                FieldSpec.of("pilotTone", BooleanType.PLAIN, "").bit(12),
                                FieldSpec.of("sel", NumberType.of(0, 3), "").bits(10, 2),
                                FieldSpec.of("session", NumberType.of(0, 3), "").bits(8, 2),
                                FieldSpec.of("target", EnumType.of("A", "B"), "")
                                        .bit(7),
                                FieldSpec.of("q", NumberType.of(0, 15), "").bits(3, 4))));
    }

    private static boolean isOff(FieldValues arguments) {
        return arguments.get(MODE).equals("off");
    }

    private static List<Operation<MmDriver>> deviceOperations() {
        return List.of(
                command(
                                MmCodec.GET_GPIO,
                                "getGpio",
                                Harm.NONE,
                                "Returns four status bytes for one GPIO pin, or for every pin. The meaning of the"
                                        + " bytes is not documented.")
                        .takes(MessageSegment.computed(
                                arguments -> new byte[] {
                                    arguments.find(PIN).orElse(0xFF).byteValue()
                                },
                                PIN.optional()))
                        .returns(MessageSegment.unused(1), FieldSpec.of("pins", ListType.of(BytesType.of(4), 1, 4), ""))
                        .example("{}")
                        .example("{'pin':1}"),
                command(MmCodec.SET_OUTPUT, "setOutput", Harm.CHANGES, "Switches an output, such as a relay.")
                        .takes(PIN, FieldSpec.of("on", BooleanType.PLAIN, "Whether to switch the output on."))
                        .example("{'pin':1,'on':true}"),
                command(
                                MmCodec.SAVE,
                                "saveConfig",
                                Harm.CHANGES,
                                "Permanently saves the changes that setConfig made with persist=false.")
                        .takes(MessageSegment.fixed(1))
                        .onSuccess((driver, channel, values, result) -> driver.radioUnsaved = false),
                command(
                                MmCodec.FACTORY_RESET,
                                "resetConfig",
                                Harm.IRREVERSIBLE,
                                "Restores the factory settings, including the region and the device address.")
                        .takes(MessageSegment.fixed(0xFF))
                        .customizeRequest(request -> request.alsoAnsweredFrom(MmCodec.BROADCAST))
                        .onSuccess((driver, channel, values, result) -> {
                            ConfigSchema.warnAboutResetAddresses(channel);
                            onRestart(driver, channel);
                        }),
                command(MmCodec.RESTART, "restart", Harm.CHANGES, "Restarts the reader.")
                        .onSuccess((driver, channel, values, result) -> onRestart(driver, channel)));
    }

    /**
     * Defines the operation {@code beep}. The vendor's manual names the command but does not describe it. The request's
     * layout is taken from a publicly available client program, which does not show whether the reader replies.
     */
    private static Operation<MmDriver> beep() {
        MessageLayout layout = MessageLayout.of(
                FieldSpec.of("durationMillis", NumberType.of(100, 25_500).step("100"), "How long each beep lasts.")
                        .withDefault(100),
                FieldSpec.of("pauseMillis", NumberType.of(0, 25_500).step("100"), "The silence between two beeps.")
                        .withDefault(100),
                FieldSpec.of("repeats", NumberType.of(1, 255), "How many times the reader beeps.")
                        .withDefault(1));
        return new CompositeOperation<MmDriver>(
                        "beep", Harm.CHANGES, "Sounds the buzzer. The reader may not acknowledge the command.")
                .sends(MmCodec.SOUND)
                .takes(layout.fields())
                .returns("acknowledged")
                .example("{}")
                .example("{'durationMillis':200,'pauseMillis':100,'repeats':3}")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    driver.restorer().requireMmSeries(channel);
                    Optional<Frame> reply = channel.trySend(
                            Request.of(MmCodec.SOUND, layout.encode(arguments)).changing());
                    reply.ifPresent(frame -> MmErrors.requireSuccess(channel.session(), "beep", frame));
                    return ResultMaps.of("acknowledged", reply.isPresent());
                });
    }

    private static void onRestart(MmDriver driver, CommandChannel channel) {
        driver.radioUnsaved = false;
        driver.restorer().skipNextCleanup();
        channel.onReaderRestart(BOOT_TIME);
    }

    /**
     * Defines the operation {@code info}. It also works on the older generation of readers (with Aosid firmware), which
     * use different codes for most other commands.
     */
    private static Operation<MmDriver> info() {
        return new CompositeOperation<MmDriver>(
                        "info", Harm.NONE, "Returns the firmware version, the model and the serial number.")
                .sends(MmCodec.INFO)
                .returns("firmware", "model", "serialNumber", "banner", "readerAddress")
                .runs((driver, channel) -> {
                    Frame reply = channel.send(Request.of(MmCodec.INFO).action(MmCodec.GET));
                    byte[] text = MmErrors.requireSuccess(channel.session(), "info", reply)
                            .data();
                    if (text.length < INFO_BYTES) {
                        throw channel.malformedReplyFailure(reply);
                    }
                    byte[] typeCode = {text[18], text[17], text[16], text[15]};
                    Map<String, Object> result = ResultMaps.of(
                            "firmware", TextUtils.decodeAscii(text, 19, 24),
                            "model", TextUtils.decodeAscii(typeCode, 0, typeCode.length),
                            "banner", TextUtils.decodeAscii(text, 0, 15));
                    result.put("readerAddress", reply.address());
                    channel.sendIfSupported(Request.of(MmCodec.INFO, (byte) 2).action(MmCodec.GET))
                            .filter(id -> id.status() == MmCodec.SUCCESS && id.data().length == SERIAL_NUMBER_BYTES)
                            .ifPresent(id -> result.put("serialNumber", Hex.format(id.data())));
                    return result;
                });
    }

    private static Operation<MmDriver> raw() {
        return new CompositeOperation<MmDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any command once, and returns the data (INFO) of the reply. Tag frames that"
                                + " precede the reply are returned in tagFrames. A command that changes a tag requires"
                                + " allowUnaddressed.")
                .takes(CODE, ACTION, DATA)
                .returns("data", "tagFrames")
                .example("{'code':'0x82','action':'get'}")
                .preparedBy((arguments, context) -> {
                    Request request = Request.of(arguments.getInt(CODE), DATA.encode(arguments))
                            .action(ACTION.encode(arguments)[0])
                            .changing()
                            .secret();
                    checkPermissions(request, context);
                    return (driver, channel) -> sendRaw(driver, channel, request);
                });
    }

    private static void checkPermissions(Request request, OperationContext context) {
        byte[] data = request.data();
        switch (request.code()) {
            case MmCodec.WRITE_TAG, MmCodec.LOCK_TAG, MmCodec.KILL_TAG, MmCodec.MARK_TAG ->
                context.requireAllowUnaddressed("The " + request);
            case MmCodec.READ_TAG -> {
                if (data.length > 4 && (data[4] & 3) == 0) {
                    context.requireRevealSecrets("Reading the reserved bank");
                }
            }
            case MmCodec.BASE_PARAMETERS, MmCodec.MARKING -> {
                if (request.action() != MmCodec.SET) {
                    context.requireRevealSecrets("The " + request);
                }
            }
            default -> {}
        }
    }

    private static Map<String, Object> sendRaw(MmDriver driver, CommandChannel channel, Request request) {
        MmCodec.requireFitsInFrame(channel.session(), "'data'", request.data().length);
        driver.restorer().onBaseParameters(null);
        if (Set.of(MmCodec.PAUSE, MmCodec.RESTART, MmCodec.FACTORY_RESET).contains(request.code())) {
            driver.restorer().skipNextCleanup();
        }
        Reply reply = channel.sendAndCollect(request);
        if (!reply.complete()) {
            throw channel.noReplyFailure(request);
        }
        List<String> frames =
                reply.frames().stream().map(frame -> Hex.format(frame.data())).toList();
        int last = frames.size() - 1;
        MmErrors.requireSuccess(
                channel.session(), request.toString(), reply.frames().get(last));
        return last == 0
                ? ResultMaps.of("data", frames.get(0))
                : ResultMaps.of("data", frames.get(last), "tagFrames", frames.subList(0, last));
    }
}
