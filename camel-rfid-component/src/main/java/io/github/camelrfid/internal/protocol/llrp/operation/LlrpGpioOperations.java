package io.github.camelrfid.internal.protocol.llrp.operation;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests.Part;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads and enables the digital inputs of an LLRP reader, and switches its outputs. */
final class LlrpGpioOperations {
    private static final int LOW = 0;
    private static final int HIGH = 1;
    private static final int UNKNOWN = 2;
    private static final NumberType PIN_NUMBER = NumberType.of(2, 1, 0xFFFF);
    private static final FieldSpec<Number> PIN = FieldSpec.of("pin", PIN_NUMBER, "The number of the output.");
    private static final FieldSpec<Boolean> ON =
            FieldSpec.of("on", BooleanType.PLAIN, "Whether to switch the output on.");

    /**
     * The size of one digital input's entry in the configuration bytes: two bytes for the input's number, and one byte
     * that is 1 if the input is enabled.
     */
    private static final int INPUT_BYTES = 3;

    private record Input(int pin, boolean enabled, int level) {}

    private LlrpGpioOperations() {}

    static Operation<LlrpDriver> setOutput() {
        return new CompositeOperation<LlrpDriver>("setOutput", Harm.CHANGES, "Switches an output, such as a relay.")
                .sends(MessageType.SET_READER_CONFIG)
                .takes(PIN, ON)
                .example("{'pin':1,'on':true}")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    int pin = arguments.getInt(PIN);
                    int outputs = driver.capabilities().outputs();
                    if (pin > outputs) {
                        throw new InvalidRequestException("Invalid request for setOutput: 'pin' is " + pin
                                + ", but the " + channel.session() + " has " + outputs + " outputs");
                    }
                    LlrpWriter output = LlrpWriter.parameter(ParameterType.GPO_WRITE_DATA)
                            .u16(pin)
                            .flag(arguments.get(ON));
                    LlrpCommands.call(
                            channel, ConfigRequests.set(List.of(output)).changing());
                    return new LinkedHashMap<>();
                });
    }

    static Operation<LlrpDriver> getInputs() {
        return new CompositeOperation<LlrpDriver>(
                        "getInputs",
                        Harm.NONE,
                        "Returns the inputs, each with its pin number and whether it is on. The field 'on' is absent if"
                                + " the reader does not know the level.")
                .sends(MessageType.GET_READER_CONFIG)
                .returns("pins")
                .runs((driver, channel) -> ResultMaps.of(
                        "pins",
                        readLevels(channel).stream()
                                .map(LlrpGpioOperations::describe)
                                .toList()));
    }

    /**
     * Returns the levels of the inputs. Disabled inputs are enabled for the time of the query, if the reader allows
     * that, because a disabled input reports no level. Impinj's readers start with all inputs disabled.
     */
    private static List<Input> readLevels(CommandChannel channel) {
        List<Input> inputs = readInputs(channel);
        List<Input> disabled = inputs.stream().filter(input -> !input.enabled()).toList();
        List<Input> enabled = disabled.stream()
                .map(input -> new Input(input.pin(), true, LOW))
                .toList();
        if (disabled.isEmpty()
                || !LlrpCommands.tryCall(channel, setEnabled(enabled)).isSuccess()) {
            return inputs.stream()
                    .map(input -> input.enabled() ? input : new Input(input.pin(), false, UNKNOWN))
                    .toList();
        }
        List<Input> levels = readInputs(channel);
        LlrpCommands.call(channel, setEnabled(disabled));
        return levels;
    }

    private static Map<String, Object> describe(Input input) {
        return input.level() == LOW || input.level() == HIGH
                ? ResultMaps.of("pin", input.pin(), "on", input.level() == HIGH)
                : ResultMaps.of("pin", input.pin());
    }

    private static List<Input> readInputs(CommandChannel channel) {
        return LlrpCommands.query(
                channel,
                ConfigRequests.get(Part.INPUTS),
                reply -> reply.all(ParameterType.GPI_PORT_CURRENT_STATE).stream()
                        .map(LlrpParameter::fields)
                        .map(fields -> new Input(fields.u16(), fields.flag(), fields.u8()))
                        .sorted(Comparator.comparingInt(Input::pin))
                        .toList());
    }

    private static Request setEnabled(List<Input> inputs) {
        return ConfigRequests.set(inputs.stream()
                .map(input -> LlrpWriter.parameter(ParameterType.GPI_PORT_CURRENT_STATE)
                        .u16(input.pin())
                        .flag(input.enabled())
                        .u8(LOW))
                .toList());
    }

    static ConfigSection<LlrpDriver> configSection() {
        FieldSpec<List<Number>> enabled = FieldSpec.of(
                "enabledInputs",
                ListType.of(PIN_NUMBER, 0, 256),
                "The inputs that the reader watches. A consumer enables the inputs that it needs.");
        return new ConfigSection<>(
                (driver, channel) -> Optional.of(readInputs(channel))
                        .filter(inputs -> !inputs.isEmpty())
                        .map(LlrpGpioOperations::encode),
                (driver, channel, before, after) -> {
                    driver.onReaderStateChanged();
                    LlrpCommands.call(channel, setEnabled(decode(after)).changing());
                },
                ConfigSetting.of(
                        enabled,
                        section -> Optional.of(decode(section).stream()
                                .filter(Input::enabled)
                                .<Number>map(Input::pin)
                                .toList()),
                        LlrpGpioOperations::withEnabled));
    }

    private static byte[] withEnabled(byte[] section, List<Number> given) {
        List<Integer> wanted = given.stream().map(Number::intValue).toList();
        List<Integer> pins = decode(section).stream().map(Input::pin).toList();
        if (!pins.containsAll(wanted)) {
            throw new IllegalArgumentException("'enabledInputs' must be among this reader's inputs " + pins);
        }
        return encode(pins.stream()
                .map(pin -> new Input(pin, wanted.contains(pin), LOW))
                .toList());
    }

    private static byte[] encode(List<Input> inputs) {
        LlrpWriter section = LlrpWriter.fields();
        inputs.forEach(input -> section.u16(input.pin()).u8(input.enabled() ? 1 : 0));
        return section.toBytes();
    }

    private static List<Input> decode(byte[] section) {
        return IntStream.range(0, section.length / INPUT_BYTES)
                .mapToObj(index -> new Input(
                        BigEndian.word(section, INPUT_BYTES * index), section[INPUT_BYTES * index + 2] == 1, LOW))
                .toList();
    }
}
