package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.config.ConfigSchema;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operations on the reader itself: device information, radio, buzzer, relays and restart. */
final class DeviceOperations {
    private static final Duration BOOT_TIME = Duration.ofSeconds(1);
    private static final int BEEP = 0xF001;

    private static final FieldSpec<Boolean> ON =
            FieldSpec.of("on", BooleanType.PLAIN, "True to switch on, false to switch off.");
    private static final FieldSpec<Integer> RELAY =
            FieldSpec.of("pin", EnumType.numbers(1, 1, 2), "The number of the relay.");
    private static final FieldSpec<byte[]> RAW =
            FieldSpec.of("raw", BytesType.between(16, 250), "The complete data of the reader's reply.");

    static final FieldSpec<Integer> POWER = FieldSpec.of(
            "powerDbm", EnumType.of(20, 0x01).or(23, 0x02), "The transmit power: 20 dBm (100 mW) or 23 dBm (200 mW).");

    static final SingleCommandOperation<RrhfDriver> SET_POWER = command(
                    0x0003,
                    "setPower",
                    Harm.CHANGES,
                    "Sets the transmit power without reading it back. Use this on"
                            + " a model whose getConfig result has no powerDbm.")
            .takes(POWER)
            .example("{'powerDbm':23}");

    private DeviceOperations() {}

    /** Defines a command that is addressed to the reader and not to a tag. */
    static SingleCommandOperation<RrhfDriver> command(int code, String name, Harm harm, String description) {
        return new SingleCommandOperation<>(
                (driver, channel, request, what, arguments) ->
                        RrhfErrors.requireOk(channel, what, channel.send(request)),
                code,
                name,
                harm,
                description);
    }

    /**
     * Defines the operation {@code info}. Its result includes the reply's raw bytes, because open-source clients
     * disagree on where the firmware version ends and the serial number begins.
     */
    static Operation<RrhfDriver> info() {
        return command(
                        RrhfCodec.READER_INFORMATION,
                        "info",
                        Harm.NONE,
                        "Returns the reader's model, firmware version and serial number.")
                .returns(RAW)
                .onSuccess(
                        (driver, channel, values, result) -> {
                            byte[] raw = values.get(RAW);
                            result.clear();
                            result.put("model", TextUtils.decodeAscii(raw, 0, 9));
                            result.put("firmware", Hex.format(raw, 10, 12));
                            result.put("serialNumber", Hex.format(raw, 12, 16));
                            result.put("raw", Hex.format(raw));
                        },
                        "model",
                        "firmware",
                        "serialNumber");
    }

    static List<Operation<RrhfDriver>> restartOperations() {
        return List.of(
                command(
                                0xF028,
                                "resetConfig",
                                Harm.IRREVERSIBLE,
                                "Replaces the settings under network with those under defaultNetwork, and restarts"
                                        + " the reader. The connection may be lost. Other settings do not change.")
                        .onSuccess((driver, channel, values, result) -> {
                            ConfigSchema.warnAboutResetAddresses(channel);
                            channel.onReaderRestart(BOOT_TIME);
                        }),
                command(0xFF03, "restart", Harm.CHANGES, "Restarts the reader.")
                        .onSuccess((driver, channel, values, result) -> channel.onReaderRestart(BOOT_TIME)));
    }

    static List<Operation<RrhfDriver>> operations() {
        return List.of(
                new CompositeOperation<RrhfDriver>(
                                "beep",
                                Harm.CHANGES,
                                "Beeps once. The reader does not always acknowledge this command.")
                        .sends(BEEP)
                        .returns("acknowledged")
                        .runs((driver, channel) -> {
                            Optional<Frame> reply =
                                    channel.trySend(Request.of(BEEP).changing());
                            reply.ifPresent(frame -> RrhfErrors.requireOk(channel, "beep", frame));
                            return ResultMaps.of("acknowledged", reply.isPresent());
                        }),
                switchOperation(0xF016, 0xF015, "setBuzzer", "Switches the buzzer on or off.", true, null),
                command(0xF019, "setOutput", Harm.CHANGES, "Switches a relay on or off.")
                        .takes(RELAY, ON)
                        .example("{'pin':1,'on':false}"),
                command(
                                0xF022,
                                "pulseOutput",
                                Harm.CHANGES,
                                "Switches a relay on for the given time. The reader then switches the relay off.")
                        .takes(
                                RELAY,
                                FieldSpec.of(
                                        "durationMillis",
                                        NumberType.of(100, 25_500).step("100"),
                                        "How long the relay stays on."))
                        .example("{'pin':1,'durationMillis':3000}"),
                switchOperation(
                        0x0004,
                        0x0005,
                        "setRadio",
                        "Switches the radio on or off. While the radio is off, the reader finds no tags.",
                        false,
                        RadioState.Cause.SWITCHED_OFF),
                switchOperation(
                        0x0001,
                        0x0002,
                        "setLowPowerMode",
                        "Enters or leaves the reader's low power mode.",
                        true,
                        RadioState.Cause.LOW_POWER),
                SET_POWER);
    }

    /**
     * Defines an operation that switches a feature of the reader on or off. The argument {@code on} chooses between the
     * reader's two commands for that feature.
     *
     * @param usuallyOff whether the feature is normally off. This orders the operation's two examples, so that running
     *     both leaves the feature in its normal state
     * @param radioStop the cause that {@link RadioState} records if leaving the normal state stops the radio, or null
     *     if the switch does not stop the radio
     */
    private static Operation<RrhfDriver> switchOperation(
            int on,
            int off,
            String name,
            String description,
            boolean usuallyOff,
            RadioState.@Nullable Cause radioStop) {
        return new CompositeOperation<RrhfDriver>(name, Harm.CHANGES, description)
                .sends(on, off)
                .takes(ON)
                .example("{'on':" + usuallyOff + "}")
                .example("{'on':" + !usuallyOff + "}")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    Request request = Request.of(arguments.get(ON) ? on : off).changing();
                    if (radioStop == null) {
                        RrhfErrors.requireOk(channel, name, channel.send(request));
                    } else {
                        RadioState.of(channel.session())
                                .change(
                                        radioStop,
                                        arguments.get(ON) == usuallyOff,
                                        () -> RrhfErrors.requireOk(channel, name, channel.send(request)));
                    }
                    return Map.of();
                });
    }
}
