package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.config.Setting.at;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.config.Document;
import io.github.camelrfid.internal.reader.config.Section;
import io.github.camelrfid.internal.reader.config.Setting;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.ListOf;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Unsigned;
import io.github.camelrfid.internal.reader.gen2.Bank;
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

    private static final Amount BYTE = Amount.of(0, 255);

    /** Whether every model has a command. One that lacks it says nothing, or fails. */
    enum Models {
        ALL,
        SOME
    }

    private MmConfig() {}

    static List<Operation<MmDriver>> operations() {
        List<Section<MmDriver>> sections = new ArrayList<>(MmRadioConfig.sections());
        sections.addAll(List.of(base(), antennas(), marking(), textOutput(), usbMode(), address()));
        Document<MmDriver> document = new Document<>(sections).savedBy(MmWire.SAVE, MmRadioConfig::save);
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

    private static Section<MmDriver> base() {
        Choice<String> ports = Choice.of("rs232", "rs485", "wiegand26", "wiegand34", "wiegand66", "wiegand98");
        // With the bank reserved, every read would carry the tag's passwords.
        Choice<Bank> banks = Choice.countedFrom(1, List.of(Bank.EPC, Bank.TID, Bank.USER));
        Field<byte[]> password = Field.of("extraData.accessPassword", Octets.of(4), "For reading extra data.");
        return new Section<MmDriver>(
                        MmConfig::readBase,
                        (driver, channel, before, after) -> {
                            driver.housekeeping().learn(null);
                            put(channel, set(MmWire.BASE_PARAMETERS, after).secret());
                        },
                        at(
                                MmBase.WORK_MODE,
                                "workMode",
                                Choice.of("command", "active", "passive"),
                                "An active reader pushes its reads. No source explains passive."),
                        at(
                                MmBase.PUSH_PORT,
                                "pushPort",
                                ports,
                                "Where pushes go. rs232 is also Bluetooth, and rs485 USB and network."),
                        at(2, "pushContent", Choice.of("epc", 2).or("epcAndData", 3), "Whether extra data is added."),
                        at(
                                MmBase.READ_INTERVAL,
                                "readIntervalMillis",
                                Amount.of(20, 2000).step("10"),
                                "Between active rounds."),
                        at(4, "pauseAfterCommandSeconds", BYTE, "How long a command stops active reading."),
                        at(
                                MmBase.HOLD_OFF,
                                "holdOffSeconds",
                                Amount.of(2, 0, 0xFFFF),
                                "Before a tag is pushed again. Some models may count half seconds."),
                        at(11, "buzzer", Flag.PLAIN, "Whether it beeps at a read."),
                        at(5, "wiegand.offsetBytes", Amount.of(0, 14), "Where in the id the output begins."),
                        at(6, "wiegand.intervalMillis", Amount.of(0, 2550).step("10"), "Between outputs."),
                        at(7, "wiegand.pulseWidthMicros", Amount.of(0, 2550).step("10"), "The width of a pulse."),
                        at(8, "wiegand.pulsePeriodMicros", Amount.of(0, 25_500).step("100"), "From pulse to pulse."),
                        at(12, password.secret()),
                        at(16, "extraData.bank", banks, "Where extra data is read."),
                        at(17, "extraData.offset", BYTE, "Its first word."),
                        at(18, "extraData.count", BYTE, "How many words."),
                        at(
                                19,
                                "extraData.order",
                                Choice.of("epcTid", "tid", "tidEpc", "epcTidKey"),
                                "How a read is put together. The driver can tell the EPC only in epcTid."),
                        at(20, "extraData.epcLength", BYTE, "The manual's EL; it gives no unit."),
                        at(21, "extraData.keyLength", BYTE, "The manual's KL; it gives no unit."),
                        at(22, "extraData.keySelection", Octets.of(4), "The manual's KS."))
                .commands(MmWire.BASE_PARAMETERS, MmWire.BASE_PARAMETERS);
    }

    private static Optional<byte[]> readBase(MmDriver driver, CommandChannel channel) {
        Frame reply = accepted(channel, channel.send(MmWire.GET_BASE_PARAMETERS));
        MmBase base = new MmBase(reply.data());
        driver.housekeeping().learn(base);
        if (!base.isKnown()) {
            throw base.isOlder() ? MmErrors.olderGeneration(channel.session()) : channel.malformedReplyFailure(reply);
        }
        return Optional.of(reply.data());
    }

    /** The first byte is the port in use, and FF on a set. Bit 0 of the mask is port 1. */
    private static Section<MmDriver> antennas() {
        Field<List<Number>> ports =
                Field.of("enabledAntennas", ListOf.of(Amount.of(1, PORTS), 1, PORTS), "The antennas that it reads.");
        Setting<List<Number>> enabled = Setting.of(
                ports,
                section -> Optional.of(IntStream.rangeClosed(1, PORTS)
                        .filter(port -> (Unsigned.word(section, 1) >> (port - 1) & 1) == 1)
                        .<Number>mapToObj(port -> port)
                        .toList()),
                (section, numbers) -> {
                    int mask = numbers.stream()
                            .mapToInt(port -> 1 << (port.intValue() - 1))
                            .reduce(0, (a, b) -> a | b);
                    return ByteBuffer.wrap(section).putShort(1, (short) mask).array();
                });
        return stored(
                MmWire.ANTENNAS,
                3,
                bytes -> set(
                        MmWire.ANTENNAS,
                        ByteBuffer.wrap(bytes.clone()).put((byte) 0xFF).array()),
                enabled);
    }

    private static Section<MmDriver> marking() {
        Field<byte[]> password =
                Field.of("marking.markPassword", Octets.of(2), "The scheme paired uses its first byte.");
        return stored(
                MmWire.MARKING,
                3,
                bytes -> set(MmWire.MARKING, bytes).secret(),
                at(
                        0,
                        "marking.scheme",
                        Choice.of("none", "paired", "crc"),
                        "How markTag marks. With one, the reader probably passes over unmarked tags."),
                at(1, password.secret()));
    }

    private static Section<MmDriver> textOutput() {
        return stored(
                MmWire.TEXT_OUTPUT,
                48,
                bytes -> set(MmWire.TEXT_OUTPUT, bytes),
                at(0, "textOutput.enabled", Flag.PLAIN, "Whether it pushes text. A consumer cannot read that."),
                at(1, "textOutput.format", Choice.of("decimal", "hex", "wiegand", "ascii", "bailing"), "Of the id."),
                at(2, "textOutput.minCharacters", BYTE, "Zeros fill a shorter id up."),
                at(3, "textOutput.addEnter", Flag.PLAIN, "Whether a line break follows."),
                at(4, "textOutput.offsetBytes", BYTE, "Where in the id the output begins."),
                at(5, "textOutput.lengthBytes", BYTE, "How much of the id is put out."),
                affix(6, "textOutput.prefix", "What stands before the id."),
                affix(7 + AFFIX_BYTES, "textOutput.suffix", "What follows the id."));
    }

    private static Setting<byte[]> affix(int offset, String name, String description) {
        Octets type = Octets.between(0, AFFIX_BYTES).counted();
        return Setting.of(
                Field.of(name, type, description),
                section -> Optional.of(type.decode(ByteBuffer.wrap(section).position(offset))),
                (section, bytes) -> ByteBuffer.wrap(section)
                        .put(offset, Arrays.copyOf(type.encode(bytes), 1 + AFFIX_BYTES))
                        .array());
    }

    /** A get gives three bytes, and a set has been seen with one. */
    private static Section<MmDriver> usbMode() {
        Choice<String> modes = Choice.of("hidAndKeyboard", "hidKeyboardAndSerial", "hid");
        return stored(
                MmWire.USB_MODE,
                1,
                bytes -> set(MmWire.USB_MODE, new byte[] {bytes[0]}),
                at(0, "usbMode", modes, "With a keyboard, it types each tag into the window that has the focus.")
                        .cutsLinkOver("usb", "serial"));
    }

    private static Section<MmDriver> address() {
        return new Section<MmDriver>(
                        (driver, channel) ->
                                get(driver, channel, Request.of(MmWire.ADDRESS).action(MmWire.GET), Models.ALL, 2),
                        (driver, channel, before, after) -> {
                            int called = channel.session().address();
                            if (called != MmWire.PUBLIC && called != Unsigned.word(after, 0)) {
                                driver.housekeeping().leaveAlone();
                            }
                            put(channel, set(MmWire.ADDRESS, after).alsoAnsweredFrom(Unsigned.word(after, 0)));
                        },
                        at(
                                        0,
                                        "readerAddress",
                                        Amount.of(2, 1, MmWire.PUBLIC),
                                        "Its device address; 65535 is the public one.")
                                .cutsLink()
                                .ownAddress())
                .commands(MmWire.ADDRESS, MmWire.ADDRESS);
    }

    /** A section that some models keep, and that one code gets and sets. */
    private static Section<MmDriver> stored(
            int code, int leastBytes, Function<byte[], Request> setting, Setting<?>... settings) {
        Request plain = Request.of(code).action(MmWire.GET);
        Request request = code == MmWire.MARKING ? plain.secret() : plain;
        return new Section<MmDriver>(
                        (driver, channel) -> get(driver, channel, request, Models.SOME, leastBytes),
                        (driver, channel, before, after) -> put(channel, setting.apply(after)),
                        settings)
                .commands(code, code);
    }

    static Optional<byte[]> get(
            MmDriver driver, CommandChannel channel, Request request, Models models, int leastBytes) {
        driver.housekeeping().requireMmSeries(channel);
        Optional<Frame> reply = models == Models.ALL
                ? Optional.of(accepted(channel, channel.send(request)))
                : channel.sendIfSupported(request).filter(frame -> frame.status() == MmWire.SUCCESS);
        if (reply.isPresent() && reply.get().data().length < leastBytes) {
            throw channel.malformedReplyFailure(reply.get());
        }
        return reply.map(Frame::data);
    }

    private static Request set(int code, byte[] bytes) {
        return Request.of(code, bytes).action(MmWire.SET);
    }

    static void put(CommandChannel channel, Request request) {
        accepted(channel, channel.send(request.changing()));
    }

    private static Frame accepted(CommandChannel channel, Frame reply) {
        return MmErrors.accepted(
                channel.session(), "command " + Hex.ofByte(reply.code()) + " of its configuration", reply);
    }
}
