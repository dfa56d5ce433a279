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

/**
 * Defines the settings of an mm reader for {@code getConfig} and {@code setConfig}. The settings are grouped in
 * sections, and one reader command returns one section. {@link MmRadioConfig} defines the radio's settings.
 */
final class MmConfig {

    private static final int AFFIX_BYTES = 20;
    private static final int PORTS = 16;

    private static final NumberType BYTE = NumberType.of(0, 255);

    /** Which models support a command. A model that lacks a command ignores it or answers with an error. */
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
        // The reader can add data from one memory bank to every read. The reserved bank is not offered for this,
        // because every read would then contain the tag's passwords.
        EnumType<MemoryBank> banks =
                EnumType.withFirstCode(1, List.of(MemoryBank.EPC, MemoryBank.TID, MemoryBank.USER));
        FieldSpec<byte[]> password = FieldSpec.of(
                "extraData.accessPassword", BytesType.of(4), "The access password with which extra data is read.");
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
                                "In command mode the reader reads when it is polled. In active mode it pushes its"
                                        + " reads. The passive mode is not documented."),
                        at(
                                MmBaseParameters.PUSH_PORT,
                                "pushPort",
                                ports,
                                "The port to which reads are pushed. rs232 includes Bluetooth, and rs485 includes USB"
                                        + " and the network."),
                        at(
                                MmBaseParameters.PUSH_CONTENT,
                                "pushContent",
                                EnumType.of("epc", 2).or("epcAndData", 3),
                                "Whether a pushed read contains extra tag data in addition to the EPC."),
                        at(
                                MmBaseParameters.READ_INTERVAL,
                                "readIntervalMillis",
                                NumberType.of(20, 2000).step("10"),
                                "The time between two inventories in active mode."),
                        at(
                                4,
                                "pauseAfterCommandSeconds",
                                BYTE,
                                "How long the reader stops reading in active mode after each command."),
                        at(
                                MmBaseParameters.HOLD_OFF,
                                "holdOffSeconds",
                                NumberType.of(2, 0, 0xFFFF),
                                "How long the reader waits before it pushes the same tag again. Some models may count"
                                        + " in half seconds."),
                        at(11, "buzzer", BooleanType.PLAIN, "Whether the reader beeps when it reads a tag."),
                        at(
                                5,
                                "wiegand.offsetBytes",
                                NumberType.of(0, 14),
                                "The first byte of the tag id that the Wiegand output sends."),
                        at(
                                6,
                                "wiegand.intervalMillis",
                                NumberType.of(0, 2550).step("10"),
                                "The time between two Wiegand messages."),
                        at(
                                7,
                                "wiegand.pulseWidthMicros",
                                NumberType.of(0, 2550).step("10"),
                                "The width of a Wiegand pulse."),
                        at(
                                8,
                                "wiegand.pulsePeriodMicros",
                                NumberType.of(0, 25_500).step("100"),
                                "The time from one Wiegand pulse to the next."),
                        at(12, password.secret()),
                        at(
                                MmBaseParameters.EXTRA_BANK,
                                "extraData.bank",
                                banks,
                                "The memory bank from which extra data is read."),
                        at(
                                MmBaseParameters.EXTRA_OFFSET,
                                "extraData.offset",
                                BYTE,
                                "The index of the first word of extra data."),
                        at(MmBaseParameters.EXTRA_COUNT, "extraData.count", BYTE, "The number of words of extra data."),
                        at(
                                MmBaseParameters.EXTRA_ORDER,
                                "extraData.order",
                                EnumType.of("epcTid", "tid", "tidEpc", "epcTidKey"),
                                "The order of EPC and TID in a read. The component can identify the EPC only with epcTid."),
                        at(
                                20,
                                "extraData.epcLength",
                                BYTE,
                                "The EPC length (EL in the vendor's manual, which gives no unit)."),
                        at(
                                21,
                                "extraData.keyLength",
                                BYTE,
                                "The key length (KL in the vendor's manual, which gives no unit)."),
                        at(
                                22,
                                "extraData.keySelection",
                                BytesType.of(4),
                                "The key selection (KS in the vendor's manual)."))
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

    /**
     * Defines the setting {@code enabledAntennas}. The first byte of its data is the antenna port in use, and must be
     * FF in a set command. A bit mask of the enabled ports follows, in which bit 0 stands for port 1.
     */
    private static ConfigSection<MmDriver> antennas() {
        FieldSpec<List<Number>> ports = FieldSpec.of(
                "enabledAntennas",
                ListType.of(NumberType.of(1, PORTS), 1, PORTS),
                "The antenna ports that the reader uses.");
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
        FieldSpec<byte[]> password = FieldSpec.of(
                "marking.markPassword",
                BytesType.of(2),
                "The password for marking tags. The paired scheme uses only the first byte.");
        return optionalSection(
                MmCodec.MARKING,
                3,
                bytes -> setRequest(MmCodec.MARKING, bytes).secret(),
                at(
                        0,
                        "marking.scheme",
                        EnumType.of("none", "paired", "crc"),
                        "The scheme that markTag uses. With a scheme other than none, the reader probably"
                                + " ignores unmarked tags."),
                at(1, password.secret()));
    }

    private static ConfigSection<MmDriver> textOutput() {
        return optionalSection(
                MmCodec.TEXT_OUTPUT,
                48,
                bytes -> setRequest(MmCodec.TEXT_OUTPUT, bytes),
                at(
                        0,
                        "textOutput.enabled",
                        BooleanType.PLAIN,
                        "Whether the reader pushes text in place of frames. A consumer cannot read this text."),
                at(
                        1,
                        "textOutput.format",
                        EnumType.of("decimal", "hex", "wiegand", "ascii", "bailing"),
                        "The format of the tag id in the text."),
                at(
                        2,
                        "textOutput.minCharacters",
                        BYTE,
                        "The minimum length of the id. A shorter id is padded with zeros."),
                at(3, "textOutput.addEnter", BooleanType.PLAIN, "Whether a line break follows each id."),
                at(4, "textOutput.offsetBytes", BYTE, "The first byte of the tag id that the text contains."),
                at(5, "textOutput.lengthBytes", BYTE, "How many bytes of the tag id the text contains."),
                affix(6, "textOutput.prefix", "The bytes that are sent before each id."),
                affix(7 + AFFIX_BYTES, "textOutput.suffix", "The bytes that are sent after each id."));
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

    /**
     * Defines the setting {@code usbMode}. The get command returns three bytes, but only the first is written back,
     * because the set command has only been observed with one byte.
     */
    private static ConfigSection<MmDriver> usbMode() {
        EnumType<String> modes = EnumType.of("hidAndKeyboard", "hidKeyboardAndSerial", "hid");
        return optionalSection(
                MmCodec.USB_MODE,
                1,
                bytes -> setRequest(MmCodec.USB_MODE, new byte[] {bytes[0]}),
                at(
                                0,
                                "usbMode",
                                modes,
                                "The USB devices that the reader presents. As a keyboard, it types each tag id into"
                                        + " the focused window.")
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
                            int currentAddress = channel.session().address();
                            if (currentAddress != MmCodec.BROADCAST && currentAddress != BigEndian.word(after, 0)) {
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
                                        "The reader's device address. 65535 is the broadcast address.")
                                .mayDisconnect()
                                .uniqueAddress())
                .commands(MmCodec.ADDRESS, MmCodec.ADDRESS);
    }

    /** Creates a section that only some models have, and that is read and written with the same command code. */
    private static ConfigSection<MmDriver> optionalSection(
            int code, int minBytes, Function<byte[], Request> toSetRequest, ConfigSetting<?>... settings) {
        Request plain = Request.of(code).action(MmCodec.GET);
        Request request = code == MmCodec.MARKING ? plain.secret() : plain;
        return new ConfigSection<MmDriver>(
                        (driver, channel) -> readSection(driver, channel, request, SupportedBy.SOME_MODELS, minBytes),
                        (driver, channel, before, after) -> sendChange(channel, toSetRequest.apply(after)),
                        settings)
                .commands(code, code);
    }

    static Optional<byte[]> readSection(
            MmDriver driver, CommandChannel channel, Request request, SupportedBy models, int minBytes) {
        driver.restorer().requireMmSeries(channel);
        Optional<Frame> reply = models == SupportedBy.ALL_MODELS
                ? Optional.of(requireSuccess(channel, channel.send(request)))
                : channel.sendIfSupported(request).filter(frame -> frame.status() == MmCodec.SUCCESS);
        if (reply.isPresent() && reply.get().data().length < minBytes) {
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
        return MmErrors.requireSuccess(channel.session(), "configuration command " + Hex.ofByte(reply.code()), reply);
    }
}
