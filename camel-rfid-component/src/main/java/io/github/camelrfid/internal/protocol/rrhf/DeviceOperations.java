package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.command.CommandOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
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

/** The commands for the reader itself: what it is, its radio, buzzer and relays, and its restart. */
final class DeviceOperations {
    private static final Duration BOOT_TIME = Duration.ofSeconds(1);
    private static final int BEEP = 0xF001;

    private static final FieldSpec<Boolean> ON = FieldSpec.of("on", BooleanType.PLAIN, "Whether it is to be on.");
    private static final FieldSpec<Integer> RELAY = FieldSpec.of("pin", EnumType.numbers(1, 1, 2), "Which relay.");
    private static final FieldSpec<byte[]> RAW =
            FieldSpec.of("raw", BytesType.between(16, 250), "All that the reader tells.");

    /** 100 mW and 200 mW. */
    static final FieldSpec<Integer> POWER =
            FieldSpec.of("powerDbm", EnumType.of(20, 0x01).or(23, 0x02), "The radio's power: 100 mW or 200 mW.");

    static final CommandOperation<RrhfDriver> SET_POWER = command(
                    0x0003,
                    "setPower",
                    Harm.CHANGES,
                    "Sets the radio's power unread, for a model whose getConfig lacks it.")
            .takes(POWER)
            .example("{'powerDbm':23}");

    private DeviceOperations() {}

    static CommandOperation<RrhfDriver> command(int code, String name, Harm harm, String description) {
        return new CommandOperation<>(
                (driver, channel, request, what, arguments) ->
                        RrhfErrors.requireOk(channel, what, channel.send(request)),
                code,
                name,
                harm,
                description);
    }

    /** Public clients disagree on where the version ends and the serial number begins. */
    static Operation<RrhfDriver> info() {
        return command(
                        RrhfCodec.READER_INFORMATION,
                        "info",
                        Harm.NONE,
                        "Tells the model, the firmware's version and the serial number.")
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
        CommandOperation.PostAction<RrhfDriver> restarting =
                (driver, channel, values, result) -> channel.onReaderRestart(BOOT_TIME);
        return List.of(
                command(
                                0xF028,
                                "resetConfig",
                                Harm.IRREVERSIBLE,
                                "Replaces the settings under network with those under defaultNetwork, and restarts the"
                                        + " reader. It may cut the link. Other settings stay.")
                        .onSuccess(restarting),
                command(0xFF03, "restart", Harm.CHANGES, "Restarts the reader.").onSuccess(restarting));
    }

    static List<Operation<RrhfDriver>> operations() {
        return List.of(
                new CompositeOperation<RrhfDriver>(
                                "beep", Harm.CHANGES, "Beeps once. The reader may not acknowledge it.")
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
                                "Switches a relay on, and has the reader switch it off again.")
                        .takes(
                                RELAY,
                                FieldSpec.of(
                                        "durationMillis",
                                        NumberType.of(100, 25_500).step("100"),
                                        "How long it is on."))
                        .example("{'pin':1,'durationMillis':3000}"),
                switchOperation(
                        0x0004,
                        0x0005,
                        "setRadio",
                        "Switches the radio on or off. While it is off, no tag is seen.",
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
     * Two commands without fields. The examples end in the usual state.
     *
     * @param radioStop how the other state stops the radio, or null if the radio is not affected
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
