package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.reader.config.ConfigSetting.at;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.config.ConfigSchema;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.AsciiType;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.reader.field.NetworkAddressType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The configuration document. Each get command's reply is a section. */
public final class RrhfConfig {

    private static final int AUTO_INVENTORY_BYTES = 31;
    private static final int GET_POWER = 0xF024;
    private static final int GET_NETWORK = 0xF014;
    private static final int NETWORK_BYTES = 50;
    private static final int GET_DEFAULTS = 0xF026;
    private static final int SET_DEFAULTS = 0xF027;
    private static final int DEFAULTS_BYTES = 34;
    private static final NumberType TCP_PORT = NumberType.of(2, 1, 65_535);

    /** A row for each network setting: its command and its place in F014 and F026. The most likely to cut the link go last. */
    @SuppressWarnings("ImmutableEnumChecker") // A type has no state.
    private enum NetworkSetting {
        NAME(0xF013, 34, 16, "name", AsciiType.of(16), "Its NetBIOS name."),
        PRIMARY_DNS(0xF00F, 12, 4, "primaryDns", NetworkAddressType.IP, "Its first name server."),
        SECONDARY_DNS(0xF010, 16, 4, "secondaryDns", NetworkAddressType.IP, "Its second name server."),
        HOST_PORT(0xF00D, 30, 2, "hostPort", TCP_PORT, "The TCP port that it dials.", "listen"),
        HOST_ADDRESS(0xF00C, 20, 4, "hostAddress", NetworkAddressType.IP, "The host that it dials.", "listen"),
        GATEWAY(0xF00E, 8, 4, "gateway", NetworkAddressType.IP, "Its router.", "tcp", "listen"),
        SUBNET_MASK(0xF012, 4, 4, "subnetMask", NetworkAddressType.SUBNET_MASK, "Its subnet mask.", "tcp", "listen"),
        MAC_ADDRESS(0xF011, 24, 6, "macAddress", NetworkAddressType.MAC, "Its MAC address.", "tcp", "listen"),
        PORT(0xF00B, 32, 2, "port", TCP_PORT, "The TCP port on which it listens.", "tcp"),
        IP_ADDRESS(0xF00A, 0, 4, "ipAddress", NetworkAddressType.UNICAST_IP, "Its IP address.", "tcp", "listen");

        private final int code;
        private final int offset;
        private final int bytes;
        private final String settingName;
        private final FieldType<?> type;
        private final String description;
        private final String[] affectedTransports;

        NetworkSetting(
                int code, int offset, int bytes, String word, FieldType<?> type, String description, String... cuts) {
            this.code = code;
            this.offset = offset;
            this.bytes = bytes;
            this.settingName = word;
            this.type = type;
            this.description = description;
            this.affectedTransports = cuts;
        }

        byte[] extractFrom(byte[] section) {
            return Arrays.copyOfRange(section, offset, offset + bytes);
        }

        ConfigSetting<?> setting(String object, String prefix) {
            ConfigSetting<?> setting = at(offset, object + "." + settingName, type, prefix + description);
            return this == NAME || this == MAC_ADDRESS || this == IP_ADDRESS ? setting.uniqueAddress() : setting;
        }
    }

    /** F027 has an order of its own, and neither MAC address nor name. */
    private static final List<NetworkSetting> DEFAULTS = List.of(
            NetworkSetting.IP_ADDRESS,
            NetworkSetting.PORT,
            NetworkSetting.HOST_ADDRESS,
            NetworkSetting.HOST_PORT,
            NetworkSetting.SUBNET_MASK,
            NetworkSetting.GATEWAY,
            NetworkSetting.PRIMARY_DNS,
            NetworkSetting.SECONDARY_DNS);

    private RrhfConfig() {}

    static List<Operation<RrhfDriver>> operations() {
        ConfigSchema<RrhfDriver> document = new ConfigSchema<>(
                List.of(powerSection(), autoInventorySection(), defaultNetworkSection(), networkSection()));
        return List.of(
                document.getConfig(),
                document.setConfig()
                        .example("{'powerDbm':20}")
                        .example("{'autoInventory':{'iso15693':true,'iso14443a':true}}")
                        .example("{'network':{'name':'DOOR-1','primaryDns':'192.168.1.2','secondaryDns':'192.168.1.3',"
                                + "'hostAddress':'192.168.1.10','hostPort':4001}}")
                        .example("{'network':{'ipAddress':'10.0.0.20','subnetMask':'255.255.0.0','gateway':'10.0.0.1',"
                                + "'port':9091,'macAddress':'02:00:5E:10:00:01'}}")
                        .example("{'defaultNetwork':{'ipAddress':'192.168.1.20','port':9090}}"));
    }

    private static ConfigSection<RrhfDriver> powerSection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> read(channel, Request.of(GET_POWER), 1),
                        (driver, channel, before, after) ->
                                write(channel, Request.of(DeviceOperations.SET_POWER.code(), after)),
                        at(0, DeviceOperations.POWER))
                .commands(GET_POWER, DeviceOperations.SET_POWER.code());
    }

    private static ConfigSection<RrhfDriver> autoInventorySection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> readAutoInventory(channel),
                        (driver, channel, before, after) -> write(
                                channel,
                                Request.of(RrhfCodec.SET_AUTO_INVENTORY, after).secret()),
                        flag(0, "iso15693", "Whether it looks for labels by itself."),
                        flag(1, "iso14443a", "Whether it looks for cards by itself."),
                        flag(4, "logIso15693", "The manual's \"log required\" for labels. Pushing may need it."),
                        flag(2, "logIso14443a", "The same for cards."),
                        flag(5, "relayOnIso15693", "Whether a label switches the relays."),
                        flag(3, "relayOnIso14443a", "Whether a card switches the relays."),
                        at(
                                1,
                                "autoInventory.relayModes",
                                BytesType.of(2),
                                "As the reader holds them: their layout is unknown."),
                        at(3, "autoInventory.relayTimes", BytesType.of(4), "The same. They count 100 ms."),
                        flag(6, "filter.enabled", "Whether only a Mifare Classic with the filter's data counts."),
                        at(
                                7,
                                "autoInventory.filter.keyType",
                                MifareClassicMemory.KEY_TYPE.type(),
                                "Which key opens its block."),
                        at(8, "autoInventory.filter.block", HfTagFields.BLOCK_NUMBER, "The block that is compared."),
                        at(9, MifareClassicMemory.keyField("autoInventory.filter.mifareKeySecret", "That key.")),
                        at(
                                15,
                                "autoInventory.filter.data",
                                MifareClassicMemory.DATA.type(),
                                "What the block must hold."))
                .commands(RrhfCodec.GET_AUTO_INVENTORY, RrhfCodec.SET_AUTO_INVENTORY);
    }

    private static ConfigSection<RrhfDriver> defaultNetworkSection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> read(channel, Request.of(GET_DEFAULTS), DEFAULTS_BYTES),
                        (driver, channel, before, after) -> {
                            ByteArrayOutputStream data = new ByteArrayOutputStream();
                            DEFAULTS.forEach(row -> data.writeBytes(row.extractFrom(after)));
                            write(channel, Request.of(SET_DEFAULTS, data.toByteArray()));
                        },
                        DEFAULTS.stream()
                                .map(row -> row.setting("defaultNetwork", "After resetConfig: "))
                                .toArray(ConfigSetting<?>[]::new))
                .commands(GET_DEFAULTS, SET_DEFAULTS);
    }

    private static ConfigSection<RrhfDriver> networkSection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> read(channel, Request.of(GET_NETWORK), NETWORK_BYTES),
                        (driver, channel, before, after) -> writeNetwork(channel, before, after),
                        Stream.of(NetworkSetting.values())
                                .map(row -> row.setting("network", "").mayDisconnectOver(row.affectedTransports))
                                .toArray(ConfigSetting<?>[]::new))
                .commands(
                        GET_NETWORK,
                        Stream.of(NetworkSetting.values())
                                .mapToInt(row -> row.code)
                                .toArray());
    }

    private static void writeNetwork(CommandChannel channel, byte[] before, byte[] after) {
        List<String> acknowledged = new ArrayList<>();
        for (NetworkSetting row : NetworkSetting.values()) {
            try {
                if (!Arrays.equals(row.extractFrom(before), row.extractFrom(after))) {
                    write(channel, Request.of(row.code, row.extractFrom(after)));
                    acknowledged.add("network." + row.settingName);
                }
            } catch (RfidException e) {
                throw acknowledged.isEmpty()
                        ? e
                        : RfidExceptions.withDetail(e, "It had acknowledged " + String.join(", ", acknowledged));
            }
        }
    }

    public static Optional<byte[]> readAutoInventory(CommandChannel channel) {
        return read(channel, RrhfCodec.READ_AUTO_INVENTORY, AUTO_INVENTORY_BYTES);
    }

    /** A USB model lacks these commands, and says no or nothing. An Ethernet model has them all, so its silence is a fault. */
    private static Optional<byte[]> read(CommandChannel channel, Request request, int bytes) {
        return channel.sendIfSupported(request)
                .or(() -> RrhfCodec.isUsb(channel.session()) ? Optional.empty() : Optional.of(channel.send(request)))
                .filter(RrhfErrors::isOk)
                .map(reply -> {
                    if (reply.data().length < bytes) {
                        throw channel.malformedReplyFailure(reply);
                    }
                    return reply.data();
                });
    }

    private static void write(CommandChannel channel, Request request) {
        RrhfErrors.requireOk(channel, request.toString(), channel.send(request.changing()));
    }

    private static ConfigSetting<Boolean> flag(int bit, String name, String description) {
        return at(
                0,
                FieldSpec.of("autoInventory." + name, BooleanType.PLAIN, description)
                        .bit(bit));
    }
}
