package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.config.ConfigSetting.at;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.config.ConfigSchema;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The configuration document, and its sections but the radio's. Each get command's INFO is a section. */
final class MmConfig {

    private static final int AFFIX_BYTES = 20;
    private static final int PORTS = 16;

    private static final NumberType BYTE = NumberType.of(0, 255);

    /** Whether every model has a command. One that lacks it says nothing, or fails. */
    enum SupportedBy {
        ALL_MODELS,
        SOME_MODELS
    }

    private MmConfig() {}

    static List<Operation<MmDriver>> operations() {
        List<ConfigSection<MmDriver>> sections = new ArrayList<>(MmRadioConfig.sections());
        sections.addAll(List.of(base(), antennas(), marking(), textOutput(), usbMode(), address()));
        ConfigSchema<MmDriver> document = new ConfigSchema<>(sections).savedBy(MmCodec.SAVE, MmRadioConfig::save);
        return List.of(
                document.getConfig(),
                document.setConfig()
                        .example("{'powerDbm':20,'workMode':'command','buzzer':false}")
                        .example("{'region':'europe','channel':3,'hopping':false,'hopChannels':[3,6,9,12]}")
                        .example("{'demodulator':{'mode':'custom','mixerGainDb':9,'ifGainDb':36,'threshold':432},"
                                + "'persist':false}")
                        .example("{'enabledAntennas':[1,2],'usbMode':'hid'}")
                        .example("{'marking':{'scheme':'crc','markPassword':'5A3C'}}")
                        .example("{'textOutput':{'format':'hex','prefix':'02','suffix':'03'}}")
                        .example("{'readerAddress':7}"));
    }

    private static ConfigSection<MmDriver> base() {
        EnumType<String> ports = EnumType.of("rs232", "rs485", "wiegand26", "wiegand34", "wiegand66", "wiegand98");
        // With the bank reserved, every read would carry the tag's passwords.
        EnumType<MemoryBank> banks =
                EnumType.withFirstCode(1, List.of(MemoryBank.EPC, MemoryBank.TID, MemoryBank.USER));
        FieldSpec<byte[]> password =
                FieldSpec.of("extraData.accessPassword", BytesType.of(4), "For reading extra data.");
        return new ConfigSection<MmDriver>(
                        MmConfig::readBase,
                        (driver, channel, before, after) -> {
                            driver.restorer().onBaseParameters(null);
                            sendChange(
                                    channel,
                                    setRequest(MmCodec.BASE_PARAMETERS, after).secret());
                        },
                        at(
                                MmBaseParameters.WORK_MODE,
                                "workMode",
                                EnumType.of("command", "active", "passive"),
                                "An active reader pushes its reads. No source explains passive."),
                        at(
                                MmBaseParameters.PUSH_PORT,
                                "pushPort",
                                ports,
                                "Where pushes go. rs232 is also Bluetooth, and rs485 USB and network."),
                        at(2, "pushContent", EnumType.of("epc", 2).or("epcAndData", 3), "Whether extra data is added."),
                        at(
                                MmBaseParameters.READ_INTERVAL,
                                "readIntervalMillis",
                                NumberType.of(20, 2000).step("10"),
                                "Between active rounds."),
                        at(4, "pauseAfterCommandSeconds", BYTE, "How long a command stops active reading."),
                        at(
                                MmBaseParameters.HOLD_OFF,
                                "holdOffSeconds",
                                NumberType.of(2, 0, 0xFFFF),
                                "Before a tag is pushed again. Some models may count half seconds."),
                        at(11, "buzzer", BooleanType.PLAIN, "Whether it beeps at a read."),
                        at(5, "wiegand.offsetBytes", NumberType.of(0, 14), "Where in the id the output begins."),
                        at(6, "wiegand.intervalMillis", NumberType.of(0, 2550).step("10"), "Between outputs."),
                        at(7, "wiegand.pulseWidthMicros", NumberType.of(0, 2550).step("10"), "The width of a pulse."),
                        at(
                                8,
                                "wiegand.pulsePeriodMicros",
                                NumberType.of(0, 25_500).step("100"),
                                "From pulse to pulse."),
                        at(12, password.secret()),
                        at(16, "extraData.bank", banks, "Where extra data is read."),
                        at(17, "extraData.offset", BYTE, "Its first word."),
                        at(18, "extraData.count", BYTE, "How many words."),
                        at(
                                19,
                                "extraData.order",
                                EnumType.of("epcTid", "tid", "tidEpc", "epcTidKey"),
                                "How a read is put together. The driver can tell the EPC only in epcTid."),
                        at(20, "extraData.epcLength", BYTE, "The manual's EL; it gives no unit."),
                        at(21, "extraData.keyLength", BYTE, "The manual's KL; it gives no unit."),
                        at(22, "extraData.keySelection", BytesType.of(4), "The manual's KS."))
                .commands(MmCodec.BASE_PARAMETERS, MmCodec.BASE_PARAMETERS);
    }

    private static Optional<byte[]> readBase(MmDriver driver, CommandChannel channel) {
        Frame reply = requireSuccess(channel, channel.send(MmCodec.GET_BASE_PARAMETERS));
        MmBaseParameters base = new MmBaseParameters(reply.data());
        driver.restorer().onBaseParameters(base);
        if (!base.hasKnownLayout()) {
            throw base.isOlderGeneration()
                    ? MmErrors.olderGeneration(channel.session())
                    : channel.malformedReplyFailure(reply);
        }
        return Optional.of(reply.data());
    }

    /** The first byte is the port in use, and FF on a set. Bit 0 of the mask is port 1. */
    private static ConfigSection<MmDriver> antennas() {
        FieldSpec<List<Number>> ports = FieldSpec.of(
                "enabledAntennas", ListType.of(NumberType.of(1, PORTS), 1, PORTS), "The antennas that it reads.");
        ConfigSetting<List<Number>> enabled = ConfigSetting.of(
                ports,
                section -> Optional.of(IntStream.rangeClosed(1, PORTS)
                        .filter(port -> (BigEndian.word(section, 1) >> (port - 1) & 1) == 1)
                        .<Number>mapToObj(port -> port)
                        .toList()),
                (section, numbers) -> {
                    int mask = numbers.stream()
                            .mapToInt(port -> 1 << (port.intValue() - 1))
                            .reduce(0, (a, b) -> a | b);
                    return ByteBuffer.wrap(section).putShort(1, (short) mask).array();
                });
        return optionalSection(
                MmCodec.ANTENNAS,
                3,
                bytes -> setRequest(
                        MmCodec.ANTENNAS,
                        ByteBuffer.wrap(bytes.clone()).put((byte) 0xFF).array()),
                enabled);
    }

    private static ConfigSection<MmDriver> marking() {
        FieldSpec<byte[]> password =
                FieldSpec.of("marking.markPassword", BytesType.of(2), "The scheme paired uses its first byte.");
        return optionalSection(
                MmCodec.MARKING,
                3,
                bytes -> setRequest(MmCodec.MARKING, bytes).secret(),
                at(
                        0,
                        "marking.scheme",
                        EnumType.of("none", "paired", "crc"),
                        "How markTag marks. With one, the reader probably passes over unmarked tags."),
                at(1, password.secret()));
    }

    private static ConfigSection<MmDriver> textOutput() {
        return optionalSection(
                MmCodec.TEXT_OUTPUT,
                48,
                bytes -> setRequest(MmCodec.TEXT_OUTPUT, bytes),
                at(0, "textOutput.enabled", BooleanType.PLAIN, "Whether it pushes text. A consumer cannot read that."),
                at(1, "textOutput.format", EnumType.of("decimal", "hex", "wiegand", "ascii", "bailing"), "Of the id."),
                at(2, "textOutput.minCharacters", BYTE, "Zeros fill a shorter id up."),
                at(3, "textOutput.addEnter", BooleanType.PLAIN, "Whether a line break follows."),
                at(4, "textOutput.offsetBytes", BYTE, "Where in the id the output begins."),
                at(5, "textOutput.lengthBytes", BYTE, "How much of the id is put out."),
                affix(6, "textOutput.prefix", "What stands before the id."),
                affix(7 + AFFIX_BYTES, "textOutput.suffix", "What follows the id."));
    }

    private static ConfigSetting<byte[]> affix(int offset, String name, String description) {
        BytesType type = BytesType.between(0, AFFIX_BYTES).withCountPrefix();
        return ConfigSetting.of(
                FieldSpec.of(name, type, description),
                section -> Optional.of(type.decode(ByteBuffer.wrap(section).position(offset))),
                (section, bytes) -> ByteBuffer.wrap(section)
                        .put(offset, Arrays.copyOf(type.encode(bytes), 1 + AFFIX_BYTES))
                        .array());
    }

    /** A get gives three bytes, and a set has been seen with one. */
    private static ConfigSection<MmDriver> usbMode() {
        EnumType<String> modes = EnumType.of("hidAndKeyboard", "hidKeyboardAndSerial", "hid");
        return optionalSection(
                MmCodec.USB_MODE,
                1,
                bytes -> setRequest(MmCodec.USB_MODE, new byte[] {bytes[0]}),
                at(0, "usbMode", modes, "With a keyboard, it types each tag into the window that has the focus.")
                        .mayDisconnectOver("usb", "serial"));
    }

    private static ConfigSection<MmDriver> address() {
        return new ConfigSection<MmDriver>(
                        (driver, channel) -> readSection(
                                driver,
                                channel,
                                Request.of(MmCodec.ADDRESS).action(MmCodec.GET),
                                SupportedBy.ALL_MODELS,
                                2),
                        (driver, channel, before, after) -> {
                            int called = channel.session().address();
                            if (called != MmCodec.BROADCAST && called != BigEndian.word(after, 0)) {
                                driver.restorer().skipNextCleanup();
                            }
                            sendChange(
                                    channel,
                                    setRequest(MmCodec.ADDRESS, after).alsoAnsweredFrom(BigEndian.word(after, 0)));
                        },
                        at(
                                        0,
                                        "readerAddress",
                                        NumberType.of(2, 1, MmCodec.BROADCAST),
                                        "Its device address; 65535 is the public one.")
                                .mayDisconnect()
                                .uniqueAddress())
                .commands(MmCodec.ADDRESS, MmCodec.ADDRESS);
    }

    /** A section that some models keep, and that one code gets and sets. */
    private static ConfigSection<MmDriver> optionalSection(
            int code, int leastBytes, Function<byte[], Request> setting, ConfigSetting<?>... settings) {
        Request plain = Request.of(code).action(MmCodec.GET);
        Request request = code == MmCodec.MARKING ? plain.secret() : plain;
        return new ConfigSection<MmDriver>(
                        (driver, channel) -> readSection(driver, channel, request, SupportedBy.SOME_MODELS, leastBytes),
                        (driver, channel, before, after) -> sendChange(channel, setting.apply(after)),
                        settings)
                .commands(code, code);
    }

    static Optional<byte[]> readSection(
            MmDriver driver, CommandChannel channel, Request request, SupportedBy models, int leastBytes) {
        driver.restorer().requireMmSeries(channel);
        Optional<Frame> reply = models == SupportedBy.ALL_MODELS
                ? Optional.of(requireSuccess(channel, channel.send(request)))
                : channel.sendIfSupported(request).filter(frame -> frame.status() == MmCodec.SUCCESS);
        if (reply.isPresent() && reply.get().data().length < leastBytes) {
            throw channel.malformedReplyFailure(reply.get());
        }
        return reply.map(Frame::data);
    }

    private static Request setRequest(int code, byte[] bytes) {
        return Request.of(code, bytes).action(MmCodec.SET);
    }

    static void sendChange(CommandChannel channel, Request request) {
        requireSuccess(channel, channel.send(request.changing()));
    }

    private static Frame requireSuccess(CommandChannel channel, Frame reply) {
        return MmErrors.requireSuccess(
                channel.session(), "command " + Hex.ofByte(reply.code()) + " of its configuration", reply);
    }
}
