package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.reader.config.ConfigSetting.at;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.driver.SettingsQuery;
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
import java.util.stream.Stream;

/**
 * Defines the settings for {@code getConfig} and {@code setConfig}. The settings are grouped into sections, and each
 * section is read with one command.
 */
final class RrhfConfig {

    private static final int GET_POWER = 0xF024;
    private static final int GET_NETWORK = 0xF014;
    private static final int NETWORK_BYTES = 50;
    private static final int GET_DEFAULTS = 0xF026;
    private static final int SET_DEFAULTS = 0xF027;
    private static final int DEFAULTS_BYTES = 34;
    private static final NumberType TCP_PORT = NumberType.of(2, 1, 65_535);

    /**
     * The network settings. Each has the code of the command that changes it, and its position in the replies to
     * {@code GET_NETWORK} and {@code GET_DEFAULTS}. Settings are written in the order of this enum. Those that are most
     * likely to break the connection come last.
     */
    @SuppressWarnings("ImmutableEnumChecker") // Field types are immutable.
    private enum NetworkSetting {
        NAME(0xF013, 34, 16, "name", AsciiType.of(16), "The reader's NetBIOS name."),
        PRIMARY_DNS(0xF00F, 12, 4, "primaryDns", NetworkAddressType.IP, "The primary DNS server."),
        SECONDARY_DNS(0xF010, 16, 4, "secondaryDns", NetworkAddressType.IP, "The secondary DNS server."),
        HOST_PORT(
                0xF00D,
                30,
                2,
                "hostPort",
                TCP_PORT,
                "The TCP port of the host to which the reader connects.",
                "listen"),
        HOST_ADDRESS(
                0xF00C,
                20,
                4,
                "hostAddress",
                NetworkAddressType.IP,
                "The IP address of the host to which the reader connects.",
                "listen"),
        GATEWAY(0xF00E, 8, 4, "gateway", NetworkAddressType.IP, "The default gateway.", "tcp", "listen"),
        SUBNET_MASK(0xF012, 4, 4, "subnetMask", NetworkAddressType.SUBNET_MASK, "The subnet mask.", "tcp", "listen"),
        MAC_ADDRESS(0xF011, 24, 6, "macAddress", NetworkAddressType.MAC, "The reader's MAC address.", "tcp", "listen"),
        PORT(0xF00B, 32, 2, "port", TCP_PORT, "The TCP port on which the reader listens.", "tcp"),
        IP_ADDRESS(
                0xF00A, 0, 4, "ipAddress", NetworkAddressType.UNICAST_IP, "The reader's IP address.", "tcp", "listen");

        private final int code;
        private final int offset;
        private final int bytes;
        private final String settingName;
        private final FieldType<?> type;
        private final String description;
        private final String[] affectedTransports;

        NetworkSetting(
                int code,
                int offset,
                int bytes,
                String settingName,
                FieldType<?> type,
                String description,
                String... affectedTransports) {
            this.code = code;
            this.offset = offset;
            this.bytes = bytes;
            this.settingName = settingName;
            this.type = type;
            this.description = description;
            this.affectedTransports = affectedTransports;
        }

        byte[] extractFrom(byte[] section) {
            return Arrays.copyOfRange(section, offset, offset + bytes);
        }

        ConfigSetting<?> setting(String object, String prefix) {
            ConfigSetting<?> setting = at(offset, object + "." + settingName, type, prefix + description);
            return this == NAME || this == MAC_ADDRESS || this == IP_ADDRESS ? setting.uniqueAddress() : setting;
        }
    }

    /**
     * The fields of the command that sets the network defaults (F027), in the order in which they are sent. The reply
     * to {@code GET_DEFAULTS} has a different order. The MAC address and the name cannot be set with this command.
     */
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
        ConfigSchema<RrhfDriver> schema = new ConfigSchema<>(
                List.of(powerSection(), autoInventorySection(), defaultNetworkSection(), networkSection()));
        return List.of(
                schema.getConfig(),
                schema.setConfig()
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
                        (driver, channel) -> SettingsQuery.read(channel, Request.of(GET_POWER), 1),
                        (driver, channel, before, after) ->
                                write(channel, Request.of(DeviceOperations.SET_POWER.code(), after)),
                        at(0, DeviceOperations.POWER))
                .commands(GET_POWER, DeviceOperations.SET_POWER.code());
    }

    private static ConfigSection<RrhfDriver> autoInventorySection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> SettingsQuery.readAutoInventory(channel),
                        (driver, channel, before, after) -> write(
                                channel,
                                Request.of(RrhfCodec.SET_AUTO_INVENTORY, after).secret()),
                        flag(0, "iso15693", "Whether the reader searches for ISO 15693 tags by itself."),
                        flag(1, "iso14443a", "Whether the reader searches for ISO 14443A cards by itself."),
                        flag(
                                4,
                                "logIso15693",
                                "The vendor's \"log required\" flag for ISO 15693 tags."
                                        + " The reader may need this flag to push reads."),
                        flag(2, "logIso14443a", "The vendor's \"log required\" flag for ISO 14443A cards."),
                        flag(5, "relayOnIso15693", "Whether reading an ISO 15693 tag switches the relays."),
                        flag(3, "relayOnIso14443a", "Whether reading an ISO 14443A card switches the relays."),
                        at(
                                1,
                                "autoInventory.relayModes",
                                BytesType.of(2),
                                "The relay modes as raw bytes. Their layout is not documented."),
                        at(
                                3,
                                "autoInventory.relayTimes",
                                BytesType.of(4),
                                "The relay times as raw bytes, in units of 100 ms. Their layout is not documented."),
                        flag(
                                6,
                                "filter.enabled",
                                "Whether the reader accepts only Mifare Classic cards"
                                        + " whose filter block contains the filter data."),
                        at(
                                7,
                                "autoInventory.filter.keyType",
                                MifareClassicMemory.KEY_TYPE.type(),
                                "Whether the filter's key is key A or key B."),
                        at(
                                8,
                                "autoInventory.filter.block",
                                HfTagFields.BLOCK_NUMBER,
                                "The number of the block that the filter compares."),
                        at(
                                9,
                                MifareClassicMemory.keyField(
                                        "autoInventory.filter.mifareKeySecret",
                                        "The key with which the filter reads the block.")),
                        at(
                                15,
                                "autoInventory.filter.data",
                                MifareClassicMemory.DATA.type(),
                                "The data that the block must contain."))
                .commands(RrhfCodec.GET_AUTO_INVENTORY, RrhfCodec.SET_AUTO_INVENTORY);
    }

    private static ConfigSection<RrhfDriver> defaultNetworkSection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> SettingsQuery.read(channel, Request.of(GET_DEFAULTS), DEFAULTS_BYTES),
                        (driver, channel, before, after) -> {
                            ByteArrayOutputStream data = new ByteArrayOutputStream();
                            DEFAULTS.forEach(setting -> data.writeBytes(setting.extractFrom(after)));
                            write(channel, Request.of(SET_DEFAULTS, data.toByteArray()));
                        },
                        DEFAULTS.stream()
                                .map(setting -> setting.setting("defaultNetwork", "After resetConfig: "))
                                .toArray(ConfigSetting<?>[]::new))
                .commands(GET_DEFAULTS, SET_DEFAULTS);
    }

    private static ConfigSection<RrhfDriver> networkSection() {
        return new ConfigSection<RrhfDriver>(
                        (driver, channel) -> SettingsQuery.read(channel, Request.of(GET_NETWORK), NETWORK_BYTES),
                        (driver, channel, before, after) -> writeNetwork(channel, before, after),
                        Stream.of(NetworkSetting.values())
                                .map(setting ->
                                        setting.setting("network", "").mayDisconnectOver(setting.affectedTransports))
                                .toArray(ConfigSetting<?>[]::new))
                .commands(
                        GET_NETWORK,
                        Stream.of(NetworkSetting.values())
                                .mapToInt(setting -> setting.code)
                                .toArray());
    }

    private static void writeNetwork(CommandChannel channel, byte[] before, byte[] after) {
        List<String> acknowledged = new ArrayList<>();
        for (NetworkSetting setting : NetworkSetting.values()) {
            try {
                if (!Arrays.equals(setting.extractFrom(before), setting.extractFrom(after))) {
                    write(channel, Request.of(setting.code, setting.extractFrom(after)));
                    acknowledged.add("network." + setting.settingName);
                }
            } catch (RfidException e) {
                throw acknowledged.isEmpty()
                        ? e
                        : RfidExceptions.withDetail(
                                e, "The reader had already acknowledged " + String.join(", ", acknowledged));
            }
        }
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
