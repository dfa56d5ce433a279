package io.github.camelrfid.internal.protocol.soh;

import static io.github.camelrfid.internal.reader.config.ConfigSetting.at;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.config.ConfigSchema;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.NetworkAddressType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Defines the configuration document of a soh reader, which covers its sections 0, 2, 3, 4 and 5. The reader stores
 * every change in flash memory.
 */
final class SohConfig {

    private static final int FREQUENCY_SLOTS = 50;
    private static final int DWELL_OFFSET = 4 * FREQUENCY_SLOTS;

    private static final FieldSpec<List<Integer>> FREQUENCIES = FieldSpec.of(
            "frequenciesKhz",
            ListType.of(EnumType.numbers(4, 865_700, 866_300, 866_900, 867_500), 1, FREQUENCY_SLOTS),
            "The frequencies that the reader cycles through.");
    private static final FieldSpec<List<SohConfigSection>> SECTIONS = FieldSpec.of(
                    "sections",
                    ListType.of(EnumType.of(List.of(SohConfigSection.values())), 1, 5),
                    "The sections to reset. By default, all sections are reset.")
            .optional();

    private SohConfig() {}

    static List<Operation<SohDriver>> operations() {
        ConfigSchema<SohDriver> document = new ConfigSchema<>(List.of(
                section(
                        SohConfigSection.ANTENNAS,
                        SohAntennaSettings.commonPower(),
                        SohAntennaSettings.enabled(),
                        SohAntennaSettings.perAntenna()),
                channels(),
                database(),
                gen2(),
                general()));
        return List.of(
                document.getConfig(),
                document.setConfig()
                        .example("{'powerDbm':27.5,'continuousMode':true,'inventoryMillis':200}")
                        .example("{'enabledAntennas':[1,2],'antennas':[{'antenna':1,'powerDbm':20}]}")
                        .example("{'frequenciesKhz':[865700,867500],'gen2':{'session':0,'q':'dynamic'}}"));
    }

    private static ConfigSection<SohDriver> general() {
        return section(
                SohConfigSection.GENERAL,
                at(
                        1,
                        "continuousMode",
                        BooleanType.PLAIN,
                        "Whether the reader reads continuously and stores the reads in its tag database."),
                at(
                        2,
                        "spontaneousMode",
                        BooleanType.PLAIN,
                        "Whether the reader pushes reads. The format of these messages is not documented."),
                at(3, "inventoryMillis", NumberType.of(100, 25_500).step("100"), "How long an inventory lasts."),
                at(
                                0,
                                "readerAddress",
                                NumberType.of(0, 255),
                                "The reader's device address. 255 is the broadcast address.")
                        .mayDisconnect()
                        .uniqueAddress(),
                at(0x10, "network.ipAddress", NetworkAddressType.UNICAST_IP, "The reader's IP address.")
                        .mayDisconnectOver("tcp", "listen")
                        .uniqueAddress(),
                at(0x14, "network.subnetMask", NetworkAddressType.SUBNET_MASK, "The reader's subnet mask.")
                        .mayDisconnectOver("tcp", "listen"),
                at(0x18, "network.port", NumberType.of(2, 1, 65_535), "The TCP port on which the reader listens.")
                        .mayDisconnectOver("tcp", "listen"),
                // A change of the serial settings can break even a TCP link, because that link may lead to the reader's
                // serial port through a serial-to-Ethernet converter.
                at(
                                0x30,
                                "serial.baudRate",
                                EnumType.numbers(4, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200),
                                "The baud rate of the serial port.")
                        .mayDisconnect(),
                at(0x34, "serial.dataBits", EnumType.numbers(1, 7, 8), "The number of data bits of the serial port.")
                        .mayDisconnect(),
                at(0x35, "serial.stopBits", EnumType.numbers(1, 1, 2), "The number of stop bits of the serial port.")
                        .mayDisconnect(),
                at(0x36, "serial.parity", EnumType.of("none", "odd", "even"), "The parity of the serial port.")
                        .mayDisconnect());
    }

    private static ConfigSection<SohDriver> channels() {
        NumberType dwell = NumberType.of(2, 0, 400);
        return section(
                SohConfigSection.CHANNELS,
                ConfigSetting.of(FREQUENCIES, SohConfig::frequencies, SohConfig::withFrequencies),
                at(
                        DWELL_OFFSET,
                        "antennaDwellMillis",
                        dwell,
                        "How long the reader stays on one antenna. The unit is inferred."),
                at(DWELL_OFFSET + 2, "frequencyDwellMillis", dwell, "How long the reader stays on one frequency."));
    }

    /** Returns the configured frequencies. An unused slot contains zero. */
    private static Optional<List<Integer>> frequencies(byte[] section) {
        ByteBuffer slots = ByteBuffer.wrap(section);
        return Optional.of(IntStream.range(0, FREQUENCY_SLOTS)
                .map(slot -> slots.getInt(4 * slot))
                .filter(khz -> khz != 0)
                .boxed()
                .toList());
    }

    private static byte[] withFrequencies(byte[] section, List<Integer> khz) {
        return ByteBuffer.wrap(section)
                .put(Arrays.copyOf(FREQUENCIES.type().encode(khz), DWELL_OFFSET))
                .array();
    }

    private static ConfigSection<SohDriver> database() {
        return section(
                SohConfigSection.DATABASE,
                at(
                        0,
                        "database.uniqueByAntenna",
                        BooleanType.INVERTED,
                        "Whether the database keeps a separate record for each antenna that reads a tag."),
                at(
                        6,
                        "database.highestRssi",
                        BooleanType.PLAIN,
                        "Whether a record keeps the highest RSSI instead of the latest."),
                at(
                        8,
                        "database.uniqueByData",
                        BooleanType.INVERTED,
                        "Whether reads with different bank data are stored as separate records."));
    }

    private static ConfigSection<SohDriver> gen2() {
        List<Object> fixedQ =
                IntStream.rangeClosed(1, 15).<Object>mapToObj(q -> q).toList();
        EnumType<String> modes = EnumType.of("0x01", 0x01);
        for (int mode : new int[] {0x03, 0x05, 0x07, 0x11, 0x12, 0x13, 0x15}) {
            modes = modes.or("0x" + Hex.ofByte(mode), mode);
        }
        return section(
                SohConfigSection.GEN2,
                at(0, "gen2.session", NumberType.of(0, 3), "The Gen2 session of an inventory."),
                at(1, "gen2.target", EnumType.of("A", "B"), "The inventoried flag that a tag must have to answer."),
                at(2, "gen2.rfMode", modes, "The radio's link profile, as numbered in the vendor's manual."),
                at(
                        12,
                        "gen2.q",
                        EnumType.withFirstCode(1, fixedQ).or("dynamic", 0xFF),
                        "The Gen2 Q value. An inventory round has 2^q slots."));
    }

    private static ConfigSection<SohDriver> section(SohConfigSection section, ConfigSetting<?>... settings) {
        return new ConfigSection<SohDriver>(
                        (driver, channel) -> Optional.of(section.read(channel)),
                        (driver, channel, before, after) -> write(driver, channel, section, after),
                        settings)
                .commands(SohCodec.READ_SECTION, SohCodec.WRITE_SECTION);
    }

    private static void write(SohDriver driver, CommandChannel channel, SohConfigSection section, byte[] bytes) {
        byte[] data = ByteBuffer.allocate(1 + bytes.length)
                .put(section.number())
                .put(bytes)
                .array();
        Request request = Request.of(SohCodec.WRITE_SECTION, data).changing();
        if (section == SohConfigSection.GENERAL) {
            driver.invalidateDuration();
            request = request.alsoAnsweredFrom(bytes[0] & 0xFF);
        }
        SohErrors.requireSuccess(channel.session(), "to write its section " + section, channel.send(request));
    }

    static Operation<SohDriver> reset() {
        return new CompositeOperation<SohDriver>(
                        "resetConfig",
                        Harm.IRREVERSIBLE,
                        "Restores the factory settings. The general section is reset last, because it contains"
                                + " the addresses and the baud rate, and resetting it may disconnect the reader.")
                .sends(SohCodec.RESET_SECTION)
                .takes(SECTIONS)
                .returns("sections")
                .example("{'sections':['channels','gen2']}")
                .preparedBy((arguments, context) -> (driver, channel) -> reset(
                        driver,
                        channel,
                        EnumSet.copyOf(arguments.find(SECTIONS).orElse(List.of(SohConfigSection.values())))));
    }

    private static Map<String, Object> reset(SohDriver driver, CommandChannel channel, Set<SohConfigSection> sections) {
        List<String> done = new ArrayList<>();
        driver.invalidateDuration();
        for (SohConfigSection section : sections) {
            Request request =
                    Request.of(SohCodec.RESET_SECTION, section.number()).changing();
            try {
                if (!done.isEmpty()) {
                    // A reply does not say which configuration section it holds, so a duplicate of the previous reply
                    // could be mistaken for the next section. So send a probe (a read-only request with another command
                    // code) in between; any duplicate arrives before the probe's reply and is discarded.
                    channel.probe();
                }
                Frame reply = channel.send(
                        section == SohConfigSection.GENERAL ? request.alsoAnsweredFrom(SohCodec.BROADCAST) : request);
                SohErrors.requireSuccess(channel.session(), "to reset its section " + section, reply);
            } catch (RfidException e) {
                throw done.isEmpty()
                        ? e
                        : RfidExceptions.withDetail(e, "Sections that were already reset: " + String.join(", ", done));
            }
            if (section == SohConfigSection.GENERAL) {
                ConfigSchema.warnAboutResetAddresses(channel);
            }
            done.add(section.toString());
        }
        return ResultMaps.of("sections", done);
    }
}
