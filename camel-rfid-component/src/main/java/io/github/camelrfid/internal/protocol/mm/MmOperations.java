package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Bits;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.CommandCode;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.ListOf;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.reader.gen2.Gen2Fields;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.Reply;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The table of the reader's operations, and its rows that stand for one command each. */
final class MmOperations {
    private static final int INFO_BYTES = 34;
    private static final int SERIAL_NUMBER_BYTES = 12;
    private static final Duration BOOT = Duration.ofMillis(600);

    private static final Field<Number> PIN = Field.of("pin", Amount.of(1, 4), "The GPIO pin.");
    private static final Field<String> MODE = Field.of(
            "mode", Choice.of("off", "inventoryAndAccess", "access"), "Which commands see only the matching tags.");
    private static final Field<byte[]> PREFIX =
            Field.of("prefix", Octets.between(1, TagId.MAX_BYTES).counted(), "How their EPC begins.");
    private static final Field<Number> CODE = Field.of("code", new CommandCode(1), "CID1, such as \"0x82\".");
    private static final Field<String> ACTION = Field.of(
                    "action", Choice.of("act", MmWire.ACT).or("set", MmWire.SET).or("get", MmWire.GET), "CID2.")
            .orElse("act");
    private static final Field<byte[]> DATA =
            Field.of("data", Octets.between(0, 255), "INFO.").optional();

    static final Operations<MmDriver> TABLE = new Operations<>(all(), lacked());

    private MmOperations() {}

    private static Command<MmDriver> row(int code, String name, Harm harm, String description) {
        return new Command<>(MmOperations::carry, code, name, harm, description);
    }

    private static Frame carry(
            MmDriver driver, CommandChannel channel, Request request, String name, Values arguments) {
        MmWire.requireRoom(channel.session(), name, request.data().length);
        driver.housekeeping().requireMmSeries(channel);
        Reply reply = channel.sendAndCollect(request);
        if (!reply.complete()) {
            throw Failures.adding(channel.noReplyFailure(request), "A model that lacks a command does not answer it");
        }
        return MmErrors.accepted(channel.session(), name, reply.frames().get(0));
    }

    private static List<Operation<MmDriver>> all() {
        List<Operation<MmDriver>> all = new ArrayList<>();
        all.add(CommonOperations.inventory(MmWire.INVENTORY));
        all.add(info());
        all.addAll(MmTagOperations.all());
        all.addAll(MmConfig.operations());
        all.addAll(reading());
        all.add(beep());
        all.addAll(upkeep());
        all.add(raw());
        return all;
    }

    private static Map<String, String> lacked() {
        String noDatabase = "the protocol mm has no tag database";
        return Map.of(
                "updateFirmware",
                "the protocol mm has no command for it",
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

    private static List<Operation<MmDriver>> reading() {
        return List.of(
                row(
                                MmWire.PAUSE,
                                "pauseReading",
                                Harm.CHANGES,
                                "Stops active reading until resumeReading, a restart or a new connection.")
                        .takes(Part.fixed(0))
                        .then((driver, channel, values, result) ->
                                driver.housekeeping().pausedByUser(true)),
                row(MmWire.PAUSE, "resumeReading", Harm.CHANGES, "Resumes active reading.")
                        .takes(Part.fixed(1))
                        .then((driver, channel, values, result) ->
                                driver.housekeeping().pausedByUser(false)),
                row(MmWire.GET_MATCH, "getMatch", Harm.NONE, "Tells which tags the reader is confined to.")
                        .returns(MODE, PREFIX),
                row(
                                MmWire.SET_MATCH,
                                "setMatch",
                                Harm.CHANGES,
                                "Confines the reader to some tags. An operation on a tag sets its own match, and leaves it off.")
                        .takes(
                                MODE,
                                Part.when(arguments -> !isOff(arguments), "mode is not off", PREFIX),
                                Part.when(MmOperations::isOff, "mode is off", Part.fixed(0)))
                        .example("{'mode':'access','prefix':'3034'}")
                        .example("{'mode':'off'}"),
                row(
                                MmWire.GET_SELECT,
                                "getGen2Select",
                                Harm.NONE,
                                "Tells the radio's Gen2 Select. The layout is inferred.")
                        .returns(
                                Bits.of(
                                        1,
                                        Field.of("target", Choice.of("S0", "S1", "S2", "S3", "SL"), "")
                                                .bits(5, 3),
                                        Field.of("action", Amount.of(0, 7), "").bits(2, 3),
                                        Gen2Fields.BANK.bits(0, 2)),
                                Field.of("pointerBits", Amount.of(4, 0, 0xFFFF_FFFFL), ""),
                                Field.of("maskBits", Amount.of(0, 255), ""),
                                Field.of("truncate", Amount.of(0, 255), ""),
                                Field.of("mask", Octets.between(0, 32), "")),
                row(
                                MmWire.GET_QUERY,
                                "getGen2Query",
                                Harm.NONE,
                                "Tells the radio's Gen2 Query. The layout is inferred.")
                        .returns(Bits.of(
                                2,
                                Field.of("divideRatio", Choice.of("8", "64/3"), "")
                                        .bit(15),
                                Field.of("cyclesPerSymbol", Choice.of(List.of(1, 2, 4, 8)), "")
                                        .bits(13, 2),
                                Field.of("pilotTone", Flag.PLAIN, "").bit(12),
                                Field.of("sel", Amount.of(0, 3), "").bits(10, 2),
                                Field.of("session", Amount.of(0, 3), "").bits(8, 2),
                                Field.of("target", Choice.of("A", "B"), "").bit(7),
                                Field.of("q", Amount.of(0, 15), "").bits(3, 4))));
    }

    private static boolean isOff(Values arguments) {
        return arguments.get(MODE).equals("off");
    }

    private static List<Operation<MmDriver>> upkeep() {
        return List.of(
                row(
                                MmWire.GET_GPIO,
                                "getGpio",
                                Harm.NONE,
                                "Gives four bytes for one pin, or for each. Their meaning is not known.")
                        .takes(Part.derived(
                                arguments -> new byte[] {
                                    arguments.find(PIN).orElse(0xFF).byteValue()
                                },
                                PIN.optional()))
                        .returns(Part.unused(1), Field.of("pins", ListOf.of(Octets.of(4), 1, 4), ""))
                        .example("{}")
                        .example("{'pin':1}"),
                row(MmWire.SET_OUTPUT, "setOutput", Harm.CHANGES, "Switches an output, such as a relay.")
                        .takes(PIN, Field.of("on", Flag.PLAIN, "Its level."))
                        .example("{'pin':1,'on':true}"),
                row(MmWire.SAVE, "saveConfig", Harm.CHANGES, "Saves what setConfig has changed with persist=false.")
                        .takes(Part.fixed(1))
                        .then((driver, channel, values, result) -> driver.radioUnsaved = false),
                row(
                                MmWire.FACTORY_RESET,
                                "resetConfig",
                                Harm.IRREVERSIBLE,
                                "Puts all settings back to the factory's, the region and the address too.")
                        .takes(Part.fixed(0xFF))
                        .sentAs(request -> request.alsoAnsweredFrom(MmWire.PUBLIC))
                        .then((driver, channel, values, result) -> restarting(driver, channel)),
                row(MmWire.RESTART, "restart", Harm.CHANGES, "Restarts the reader.")
                        .then((driver, channel, values, result) -> restarting(driver, channel)));
    }

    /** The manual only names the command. The layout comes from one public client, which shows no reply. */
    private static Operation<MmDriver> beep() {
        Layout layout = Layout.of(
                Field.of("durationMillis", Amount.of(100, 25_500).step("100"), "How long each beep lasts.")
                        .orElse(100),
                Field.of("pauseMillis", Amount.of(0, 25_500).step("100"), "The silence between two beeps.")
                        .orElse(100),
                Field.of("repeats", Amount.of(1, 255), "How many times the reader beeps.")
                        .orElse(1));
        return new Procedure<MmDriver>(
                        "beep", Harm.CHANGES, "Sounds the buzzer. The reader may not acknowledge the command.")
                .sends(MmWire.SOUND)
                .takes(layout.fields())
                .returns("acknowledged")
                .example("{}")
                .example("{'durationMillis':200,'pauseMillis':100,'repeats':3}")
                .plans((arguments, terms) -> (driver, channel) -> {
                    driver.housekeeping().requireMmSeries(channel);
                    Optional<Frame> reply = channel.trySend(
                            Request.of(MmWire.SOUND, layout.encode(arguments)).changing());
                    reply.ifPresent(frame -> MmErrors.accepted(channel.session(), "beep", frame));
                    return Results.of("acknowledged", reply.isPresent());
                });
    }

    private static void restarting(MmDriver driver, CommandChannel channel) {
        driver.radioUnsaved = false;
        driver.housekeeping().leaveAlone();
        channel.onReaderRestart(BOOT);
    }

    /** It also works on a reader of the older generation. */
    private static Operation<MmDriver> info() {
        return new Procedure<MmDriver>(
                        "info", Harm.NONE, "Tells the firmware's version, the model and the serial number.")
                .sends(MmWire.INFO)
                .returns("firmware", "model", "serialNumber", "banner", "readerAddress")
                .does((driver, channel) -> {
                    Frame reply = channel.send(Request.of(MmWire.INFO).action(MmWire.GET));
                    byte[] text =
                            MmErrors.accepted(channel.session(), "info", reply).data();
                    if (text.length < INFO_BYTES) {
                        throw channel.malformedReplyFailure(reply);
                    }
                    byte[] typeCode = {text[18], text[17], text[16], text[15]};
                    Map<String, Object> result = Results.of(
                            "firmware", Texts.ascii(text, 19, 24),
                            "model", Texts.ascii(typeCode, 0, typeCode.length),
                            "banner", Texts.ascii(text, 0, 15));
                    result.put("readerAddress", reply.address());
                    channel.sendIfSupported(Request.of(MmWire.INFO, (byte) 2).action(MmWire.GET))
                            .filter(id -> id.status() == MmWire.SUCCESS && id.data().length == SERIAL_NUMBER_BYTES)
                            .ifPresent(id -> result.put("serialNumber", Hex.format(id.data())));
                    return result;
                });
    }

    private static Operation<MmDriver> raw() {
        return new Procedure<MmDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any command once, and gives the INFO of its reply; tag frames stand in front of it. A"
                                + " change to a tag needs allowUnaddressed.")
                .takes(CODE, ACTION, DATA)
                .returns("data", "tagFrames")
                .example("{'code':'0x82','action':'get'}")
                .plans((arguments, terms) -> {
                    Request request = Request.of(arguments.number(CODE), DATA.encode(arguments))
                            .action(ACTION.encode(arguments)[0])
                            .changing()
                            .secret();
                    checkPermissions(request, terms);
                    return (driver, channel) -> sendRaw(driver, channel, request);
                });
    }

    private static void checkPermissions(Request request, Terms terms) {
        byte[] data = request.data();
        switch (request.code()) {
            case MmWire.WRITE_TAG, MmWire.LOCK_TAG, MmWire.KILL_TAG, MmWire.MARK_TAG ->
                terms.requireAllowUnaddressed("The " + request);
            case MmWire.READ_TAG -> {
                if (data.length > 4 && (data[4] & 3) == 0) {
                    terms.requireRevealSecrets("Reading the bank reserved");
                }
            }
            case MmWire.BASE_PARAMETERS, MmWire.MARKING -> {
                if (request.action() != MmWire.SET) {
                    terms.requireRevealSecrets("The " + request);
                }
            }
            default -> {}
        }
    }

    private static Map<String, Object> sendRaw(MmDriver driver, CommandChannel channel, Request request) {
        MmWire.requireRoom(channel.session(), "'data'", request.data().length);
        driver.housekeeping().learn(null);
        if (Set.of(MmWire.PAUSE, MmWire.RESTART, MmWire.FACTORY_RESET).contains(request.code())) {
            driver.housekeeping().leaveAlone();
        }
        Reply reply = channel.sendAndCollect(request);
        if (!reply.complete()) {
            throw channel.noReplyFailure(request);
        }
        List<String> frames =
                reply.frames().stream().map(frame -> Hex.format(frame.data())).toList();
        int last = frames.size() - 1;
        MmErrors.accepted(channel.session(), request.toString(), reply.frames().get(last));
        return last == 0
                ? Results.of("data", frames.get(0))
                : Results.of("data", frames.get(last), "tagFrames", frames.subList(0, last));
    }
}
