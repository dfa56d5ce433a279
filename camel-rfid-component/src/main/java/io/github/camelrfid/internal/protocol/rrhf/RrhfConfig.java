package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.reader.config.Setting.at;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.config.Document;
import io.github.camelrfid.internal.reader.config.Section;
import io.github.camelrfid.internal.reader.config.Setting;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Ascii;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.NetAddress;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Type;
import io.github.camelrfid.internal.session.CommandChannel;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The configuration document. Each get command's reply is a section. */
final class RrhfConfig {

    private static final int AUTO_INVENTORY_BYTES = 31;
    private static final int GET_POWER = 0xF024;
    private static final int GET_NETWORK = 0xF014;
    private static final int NETWORK_BYTES = 50;
    private static final int GET_DEFAULTS = 0xF026;
    private static final int SET_DEFAULTS = 0xF027;
    private static final int DEFAULTS_BYTES = 34;
    private static final Amount TCP_PORT = Amount.of(2, 1, 65_535);

    /** A row for each network setting: its command and its place in F014 and F026. The most likely to cut the link go last. */
    @SuppressWarnings("ImmutableEnumChecker") // A type has no state.
    private enum Network {
        NAME(0xF013, 34, 16, "name", Ascii.of(16), "Its NetBIOS name."),
        PRIMARY_DNS(0xF00F, 12, 4, "primaryDns", NetAddress.IP, "Its first name server."),
        SECONDARY_DNS(0xF010, 16, 4, "secondaryDns", NetAddress.IP, "Its second name server."),
        HOST_PORT(0xF00D, 30, 2, "hostPort", TCP_PORT, "The TCP port that it dials.", "listen"),
        HOST_ADDRESS(0xF00C, 20, 4, "hostAddress", NetAddress.IP, "The host that it dials.", "listen"),
        GATEWAY(0xF00E, 8, 4, "gateway", NetAddress.IP, "Its router.", "tcp", "listen"),
        SUBNET_MASK(0xF012, 4, 4, "subnetMask", NetAddress.SUBNET_MASK, "Its subnet mask.", "tcp", "listen"),
        MAC_ADDRESS(0xF011, 24, 6, "macAddress", NetAddress.MAC, "Its MAC address.", "tcp", "listen"),
        PORT(0xF00B, 32, 2, "port", TCP_PORT, "The TCP port on which it listens.", "tcp"),
        IP_ADDRESS(0xF00A, 0, 4, "ipAddress", NetAddress.OWN_IP, "Its IP address.", "tcp", "listen");

        private final int code;
        private final int offset;
        private final int bytes;
        private final String word;
        private final Type<?> type;
        private final String description;
        private final String[] cuts;

        Network(int code, int offset, int bytes, String word, Type<?> type, String description, String... cuts) {
            this.code = code;
            this.offset = offset;
            this.bytes = bytes;
            this.word = word;
            this.type = type;
            this.description = description;
            this.cuts = cuts;
        }

        byte[] in(byte[] section) {
            return Arrays.copyOfRange(section, offset, offset + bytes);
        }

        Setting<?> setting(String object, String prefix) {
            Setting<?> setting = at(offset, object + "." + word, type, prefix + description);
            return this == NAME || this == MAC_ADDRESS || this == IP_ADDRESS ? setting.ownAddress() : setting;
        }
    }

    /** F027 has an order of its own, and neither MAC address nor name. */
    private static final List<Network> DEFAULTS = List.of(
            Network.IP_ADDRESS,
            Network.PORT,
            Network.HOST_ADDRESS,
            Network.HOST_PORT,
            Network.SUBNET_MASK,
            Network.GATEWAY,
            Network.PRIMARY_DNS,
            Network.SECONDARY_DNS);

    private RrhfConfig() {}

    static List<Operation<RrhfDriver>> operations() {
        Document<RrhfDriver> document = new Document<>(List.of(power(), autoInventorySection(), defaults(), network()));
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

    private static Section<RrhfDriver> power() {
        return new Section<RrhfDriver>(
                        (driver, channel) -> get(channel, Request.of(GET_POWER), 1),
                        (driver, channel, before, after) ->
                                put(channel, Request.of(DeviceCommands.SET_POWER.code(), after)),
                        at(0, DeviceCommands.POWER))
                .commands(GET_POWER, DeviceCommands.SET_POWER.code());
    }

    private static Section<RrhfDriver> autoInventorySection() {
        return new Section<RrhfDriver>(
                        (driver, channel) -> autoInventory(channel),
                        (driver, channel, before, after) -> put(
                                channel,
                                Request.of(RrhfWire.SET_AUTO_INVENTORY, after).secret()),
                        flag(0, "iso15693", "Whether it looks for labels by itself."),
                        flag(1, "iso14443a", "Whether it looks for cards by itself."),
                        flag(4, "logIso15693", "The manual's \"log required\" for labels. Pushing may need it."),
                        flag(2, "logIso14443a", "The same for cards."),
                        flag(5, "relayOnIso15693", "Whether a label switches the relays."),
                        flag(3, "relayOnIso14443a", "Whether a card switches the relays."),
                        at(
                                1,
                                "autoInventory.relayModes",
                                Octets.of(2),
                                "As the reader holds them: their layout is unknown."),
                        at(3, "autoInventory.relayTimes", Octets.of(4), "The same. They count 100 ms."),
                        flag(6, "filter.enabled", "Whether only a Mifare Classic with the filter's data counts."),
                        at(
                                7,
                                "autoInventory.filter.keyType",
                                ClassicMemory.KEY_TYPE.type(),
                                "Which key opens its block."),
                        at(8, "autoInventory.filter.block", TagFields.BLOCK_NUMBER, "The block that is compared."),
                        at(9, ClassicMemory.key("autoInventory.filter.mifareKeySecret", "That key.")),
                        at(15, "autoInventory.filter.data", ClassicMemory.DATA.type(), "What the block must hold."))
                .commands(RrhfWire.GET_AUTO_INVENTORY, RrhfWire.SET_AUTO_INVENTORY);
    }

    private static Section<RrhfDriver> defaults() {
        return new Section<RrhfDriver>(
                        (driver, channel) -> get(channel, Request.of(GET_DEFAULTS), DEFAULTS_BYTES),
                        (driver, channel, before, after) -> {
                            ByteArrayOutputStream data = new ByteArrayOutputStream();
                            DEFAULTS.forEach(row -> data.writeBytes(row.in(after)));
                            put(channel, Request.of(SET_DEFAULTS, data.toByteArray()));
                        },
                        DEFAULTS.stream()
                                .map(row -> row.setting("defaultNetwork", "After resetConfig: "))
                                .toArray(Setting<?>[]::new))
                .commands(GET_DEFAULTS, SET_DEFAULTS);
    }

    private static Section<RrhfDriver> network() {
        return new Section<RrhfDriver>(
                        (driver, channel) -> get(channel, Request.of(GET_NETWORK), NETWORK_BYTES),
                        (driver, channel, before, after) -> putNetwork(channel, before, after),
                        Stream.of(Network.values())
                                .map(row -> row.setting("network", "").cutsLinkOver(row.cuts))
                                .toArray(Setting<?>[]::new))
                .commands(
                        GET_NETWORK,
                        Stream.of(Network.values()).mapToInt(row -> row.code).toArray());
    }

    private static void putNetwork(CommandChannel channel, byte[] before, byte[] after) {
        List<String> acknowledged = new ArrayList<>();
        for (Network row : Network.values()) {
            try {
                if (!Arrays.equals(row.in(before), row.in(after))) {
                    put(channel, Request.of(row.code, row.in(after)));
                    acknowledged.add("network." + row.word);
                }
            } catch (RfidException e) {
                throw acknowledged.isEmpty()
                        ? e
                        : Failures.adding(e, "It had acknowledged " + String.join(", ", acknowledged));
            }
        }
    }

    static Optional<byte[]> autoInventory(CommandChannel channel) {
        return get(channel, RrhfWire.READ_AUTO_INVENTORY, AUTO_INVENTORY_BYTES);
    }

    /** A USB model lacks these commands, and says no or nothing. An Ethernet model has them all, so its silence is a fault. */
    private static Optional<byte[]> get(CommandChannel channel, Request request, int bytes) {
        return channel.sendIfSupported(request)
                .or(() -> RrhfWire.isUsb(channel.session()) ? Optional.empty() : Optional.of(channel.send(request)))
                .filter(RrhfErrors::isOk)
                .map(reply -> {
                    if (reply.data().length < bytes) {
                        throw channel.malformedReplyFailure(reply);
                    }
                    return reply.data();
                });
    }

    private static void put(CommandChannel channel, Request request) {
        RrhfErrors.accepted(channel, request.toString(), channel.send(request.changing()));
    }

    private static Setting<Boolean> flag(int bit, String name, String description) {
        return at(0, Field.of("autoInventory." + name, Flag.PLAIN, description).bit(bit));
    }
}
