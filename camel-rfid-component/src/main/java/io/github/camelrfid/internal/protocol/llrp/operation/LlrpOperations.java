package io.github.camelrfid.internal.protocol.llrp.operation;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests.Part;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.CommandCodeType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.gen2.Gen2LockOperations;
import io.github.camelrfid.internal.reader.gen2.Gen2Operations;
import io.github.camelrfid.internal.reader.gen2.TagSelection;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Builds the registry of all LLRP operations, and defines those that concern the reader itself. */
public final class LlrpOperations {
    private static final int OFFSET_BYTES = 2;

    /** Impinj's readers close the connection after a request of more than 10 KB. */
    private static final int MAX_RAW_BYTES = 10_000;

    private static final int HIGHEST_MESSAGE_TYPE = 0x3FF;

    /**
     * The type of the LLRP message in which the host tells the reader which commands to run on a tag. The host sends it
     * only when the reader has asked.
     */
    private static final int CLIENT_REQUEST_OP_RESPONSE = 55;

    private static final Set<Integer> QUERIES = Set.of(
            MessageType.GET_READER_CAPABILITIES,
            MessageType.GET_READER_CONFIG,
            MessageType.GET_ROSPECS,
            MessageType.GET_ACCESSSPECS,
            MessageType.GET_REPORT);

    private static final FieldSpec<Number> CODE =
            FieldSpec.of("code", new CommandCodeType(2), "The message type, such as \"0x001A\" for GET_ROSPECS (26).");
    private static final FieldSpec<byte[]> DATA = FieldSpec.of(
                    "data", BytesType.between(0, MAX_RAW_BYTES), "The fields and parameters that follow the header.")
            .optional();

    public static final OperationRegistry<LlrpDriver> REGISTRY = new OperationRegistry<>(all(), unsupported());

    private LlrpOperations() {}

    private static List<Operation<LlrpDriver>> all() {
        List<Operation<LlrpDriver>> all =
                new ArrayList<>(List.of(CommonOperations.inventory(MessageType.START_ROSPEC), info()));
        TagSelection<LlrpDriver, LlrpTagAccess> selection = LlrpTagFinder.selection();
        Gen2Operations<LlrpDriver> gen2 = new Gen2Operations<>(selection, OFFSET_BYTES);
        Gen2LockOperations<LlrpDriver, LlrpTagAccess> locks = new Gen2LockOperations<>(selection, LlrpTagAccess::lock);
        Stream.of(
                        gen2.read(),
                        gen2.write(),
                        gen2.writeEpc(),
                        gen2.setPassword(),
                        locks.lock(),
                        locks.unlock(),
                        locks.permalock(),
                        gen2.kill())
                .forEach(operation -> all.add(operation.sends(MessageType.ADD_ACCESSSPEC)));
        all.addAll(LlrpConfigOperations.operations());
        all.addAll(List.of(LlrpGpioOperations.setOutput(), LlrpGpioOperations.getInputs(), raw()));
        return all;
    }

    private static Map<String, String> unsupported() {
        String noDatabase = "the protocol llrp has no tag database";
        return Map.of(
                "updateFirmware",
                "the protocol llrp has no command for firmware updates",
                "restart",
                "the protocol llrp has no command that restarts the reader",
                "getGpio",
                "use getInputs on an llrp reader",
                "countDatabase",
                noDatabase,
                "readDatabase",
                noDatabase,
                "clearDatabase",
                noDatabase);
    }

    private static Operation<LlrpDriver> info() {
        return new CompositeOperation<LlrpDriver>(
                        "info",
                        Harm.NONE,
                        "Returns the maker, the model, the firmware version, the reader's id, and what the reader can do.")
                .sends(MessageType.GET_READER_CONFIG)
                .returns(
                        "firmware",
                        "vendor",
                        "model",
                        "readerId",
                        "antennas",
                        "inputs",
                        "outputs",
                        "minPowerDbm",
                        "maxPowerDbm",
                        "rfModes",
                        "hopping")
                .runs((driver, channel) -> {
                    Optional<String> id = readerId(channel);
                    LlrpReaderCapabilities reader = driver.capabilities();
                    Map<String, Object> result = ResultMaps.of(
                            "firmware", reader.firmware(),
                            "vendor", Vendor.nameOf(reader.vendor()),
                            "model", Long.toString(reader.model()));
                    id.ifPresent(hex -> result.put("readerId", hex));
                    result.putAll(ResultMaps.of(
                            "antennas", reader.antennas(), "inputs", reader.inputs(), "outputs", reader.outputs()));
                    List<Number> powers = LlrpAntennaConfig.powersDbm(reader);
                    if (!powers.isEmpty()) {
                        result.putAll(ResultMaps.of(
                                "minPowerDbm", powers.get(0), "maxPowerDbm", powers.get(powers.size() - 1)));
                    }
                    result.putAll(ResultMaps.of("rfModes", reader.rfModes(), "hopping", reader.hopping()));
                    return result;
                });
    }

    /**
     * Returns the reader's own id in hex. LLRP lets a reader identify itself by its MAC address (as an EUI-64) or by an
     * EPC. The result is empty if the reader reports no id.
     */
    private static Optional<String> readerId(CommandChannel channel) {
        return LlrpCommands.tryQuery(
                        channel,
                        ConfigRequests.get(Part.IDENTIFICATION),
                        reply -> reply.first(ParameterType.IDENTIFICATION)
                                .map(identification -> identification.fields().skip(1))
                                .map(fields -> Hex.format(fields.bytes(fields.u16()))))
                .flatMap(id -> id);
    }

    private static Operation<LlrpDriver> raw() {
        return new CompositeOperation<LlrpDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any message once, and returns the reply without its header. Messages that add or enable"
                                + " an AccessSpec are rejected. After a message that is not a query, the component deletes"
                                + " all specs and sets the reader up again.")
                .takes(CODE, DATA)
                .returns("data")
                .example("{'code':'0x0001','data':'02'}")
                .preparedBy((arguments, context) -> {
                    Request request = Request.of(arguments.getInt(CODE), DATA.encode(arguments))
                            .changing()
                            .secret();
                    checkPermissions(request.code(), context);
                    return (driver, channel) -> sendRaw(driver, channel, request);
                });
    }

    private static void checkPermissions(int type, OperationContext context) {
        if (type > HIGHEST_MESSAGE_TYPE) {
            throw new IllegalArgumentException("'code' must be a message type up to 0x03FF, without the version bits");
        }
        switch (type) {
            case MessageType.ADD_ACCESSSPEC, MessageType.ENABLE_ACCESSSPEC, CLIENT_REQUEST_OP_RESPONSE ->
                throw new IllegalArgumentException(
                        "an AccessSpec could change any tag at any later time, so raw does not send the message " + type
                                + ". Use a tag operation such as read, write, lock or kill");
            case MessageType.GET_ACCESSSPECS -> context.requireRevealSecrets("GET_ACCESSSPECS");
            default -> {}
        }
    }

    private static Map<String, Object> sendRaw(LlrpDriver driver, CommandChannel channel, Request request) {
        if (!QUERIES.contains(request.code())) {
            driver.onReaderStateChanged();
        }
        if (!MessageType.hasReply(request.code())) {
            channel.sendWithoutReply(request);
            return ResultMaps.of("data", "");
        }
        Frame reply = channel.send(request);
        statusOf(reply).filter(status -> !status.isSuccess()).ifPresent(status -> {
            throw LlrpCommands.refusal(channel, MessageType.nameOf(request.code()), status);
        });
        if (reply.code() == MessageType.ERROR_MESSAGE) {
            throw channel.malformedReplyFailure(reply);
        }
        return ResultMaps.of("data", Hex.format(reply.data()));
    }

    /**
     * Returns the LLRP status in a reply, or empty if none can be parsed. Not every reply has a status: a tag report
     * has none, and a vendor-specific reply can have any layout.
     */
    private static Optional<LlrpStatus> statusOf(Frame reply) {
        try {
            return Optional.of(LlrpStatus.of(reply));
        } catch (MalformedMessageException e) {
            return Optional.empty();
        }
    }
}
