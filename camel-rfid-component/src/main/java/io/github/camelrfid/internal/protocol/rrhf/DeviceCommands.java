package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The commands for the reader itself: what it is, its radio, buzzer and relays, and its restart. */
final class DeviceCommands {
    private static final Duration BOOT = Duration.ofSeconds(1);
    private static final int BEEP = 0xF001;

    private static final Field<Boolean> ON = Field.of("on", Flag.PLAIN, "Whether it is to be on.");
    private static final Field<Integer> RELAY = Field.of("pin", Choice.numbers(1, 1, 2), "Which relay.");
    private static final Field<byte[]> RAW = Field.of("raw", Octets.between(16, 250), "All that the reader tells.");

    /** 100 mW and 200 mW. */
    static final Field<Integer> POWER =
            Field.of("powerDbm", Choice.of(20, 0x01).or(23, 0x02), "The radio's power: 100 mW or 200 mW.");

    static final Command<RrhfDriver> SET_POWER = row(
                    0x0003,
                    "setPower",
                    Harm.CHANGES,
                    "Sets the radio's power unread, for a model whose getConfig lacks it.")
            .takes(POWER)
            .example("{'powerDbm':23}");

    private DeviceCommands() {}

    static Command<RrhfDriver> row(int code, String name, Harm harm, String description) {
        return new Command<>(
                (driver, channel, request, what, arguments) ->
                        RrhfErrors.accepted(channel, what, channel.send(request)),
                code,
                name,
                harm,
                description);
    }

    /** Public clients disagree on where the version ends and the serial number begins. */
    static Operation<RrhfDriver> info() {
        return row(
                        RrhfWire.READER_INFORMATION,
                        "info",
                        Harm.NONE,
                        "Tells the model, the firmware's version and the serial number.")
                .returns(RAW)
                .then(
                        (driver, channel, values, result) -> {
                            byte[] raw = values.get(RAW);
                            result.clear();
                            result.put("model", Texts.ascii(raw, 0, 9));
                            result.put("firmware", Hex.format(raw, 10, 12));
                            result.put("serialNumber", Hex.format(raw, 12, 16));
                            result.put("raw", Hex.format(raw));
                        },
                        "model",
                        "firmware",
                        "serialNumber");
    }

    static List<Operation<RrhfDriver>> restarts() {
        Command.Sequel<RrhfDriver> restarting = (driver, channel, values, result) -> channel.onReaderRestart(BOOT);
        return List.of(
                row(
                                0xF028,
                                "resetConfig",
                                Harm.IRREVERSIBLE,
                                "Replaces the settings under network with those under defaultNetwork, and restarts the"
                                        + " reader. It may cut the link. Other settings stay.")
                        .then(restarting),
                row(0xFF03, "restart", Harm.CHANGES, "Restarts the reader.").then(restarting));
    }

    static List<Operation<RrhfDriver>> operations() {
        return List.of(
                new Procedure<RrhfDriver>("beep", Harm.CHANGES, "Beeps once. The reader may not acknowledge it.")
                        .sends(BEEP)
                        .returns("acknowledged")
                        .does((driver, channel) -> {
                            Optional<Frame> reply =
                                    channel.trySend(Request.of(BEEP).changing());
                            reply.ifPresent(frame -> RrhfErrors.accepted(channel, "beep", frame));
                            return Results.of("acknowledged", reply.isPresent());
                        }),
                onOff(0xF016, 0xF015, "setBuzzer", "Switches the buzzer on or off.", true, null),
                row(0xF019, "setOutput", Harm.CHANGES, "Switches a relay on or off.")
                        .takes(RELAY, ON)
                        .example("{'pin':1,'on':false}"),
                row(0xF022, "pulseOutput", Harm.CHANGES, "Switches a relay on, and has the reader switch it off again.")
                        .takes(
                                RELAY,
                                Field.of(
                                        "durationMillis", Amount.of(100, 25_500).step("100"), "How long it is on."))
                        .example("{'pin':1,'durationMillis':3000}"),
                onOff(
                        0x0004,
                        0x0005,
                        "setRadio",
                        "Switches the radio on or off. While it is off, no tag is seen.",
                        false,
                        RadioState.Cause.SWITCHED_OFF),
                onOff(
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
    private static Operation<RrhfDriver> onOff(
            int on,
            int off,
            String name,
            String description,
            boolean usuallyOff,
            RadioState.@Nullable Cause radioStop) {
        return new Procedure<RrhfDriver>(name, Harm.CHANGES, description)
                .sends(on, off)
                .takes(ON)
                .example("{'on':" + usuallyOff + "}")
                .example("{'on':" + !usuallyOff + "}")
                .plans((arguments, terms) -> (driver, channel) -> {
                    Request request = Request.of(arguments.get(ON) ? on : off).changing();
                    if (radioStop == null) {
                        RrhfErrors.accepted(channel, name, channel.send(request));
                    } else {
                        RadioState.of(channel.session())
                                .change(
                                        radioStop,
                                        arguments.get(ON) == usuallyOff,
                                        () -> RrhfErrors.accepted(channel, name, channel.send(request)));
                    }
                    return Map.of();
                });
    }
}
