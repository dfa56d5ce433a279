package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;
import io.github.camelrfid.simulator.internal.iso14443.MifareClassicChip;
import java.util.Arrays;
import java.util.List;

/** The stored settings of an {@code rrhf} reader. Each is kept in the format that its read command returns. */
public final class RrhfSettings {

    /**
     * A network setting, with the command that sets it and its offset and length in the stored bytes. The default
     * network settings, which the reader stores separately, have the same fields except {@code NAME}.
     */
    private enum Field {
        IP_ADDRESS(RrhfCommand.SET_IP_ADDRESS, 0, 4),
        MASK(RrhfCommand.SET_MASK, 4, 4),
        GATEWAY(RrhfCommand.SET_GATEWAY, 8, 4),
        PRIMARY_DNS(RrhfCommand.SET_PRIMARY_DNS, 12, 4),
        SECONDARY_DNS(RrhfCommand.SET_SECONDARY_DNS, 16, 4),
        HOST_ADDRESS(RrhfCommand.SET_HOST_ADDRESS, 20, 4),
        MAC_ADDRESS(RrhfCommand.SET_MAC_ADDRESS, 24, 6),
        HOST_PORT(RrhfCommand.SET_HOST_PORT, 30, 2),
        PORT(RrhfCommand.SET_PORT, 32, 2),
        NAME(RrhfCommand.SET_NAME, 34, 16);

        private final RrhfCommand setter;
        private final int offset;
        private final int length;

        Field(RrhfCommand setter, int offset, int length) {
            this.setter = setter;
            this.offset = offset;
            this.length = length;
        }

        static Field setBy(RrhfCommand command) {
            return Arrays.stream(values())
                    .filter(field -> field.setter == command)
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static final List<Field> SET_DEFAULT_NETWORK_ORDER = List.of(
            Field.IP_ADDRESS,
            Field.PORT,
            Field.HOST_ADDRESS,
            Field.HOST_PORT,
            Field.MASK,
            Field.GATEWAY,
            Field.PRIMARY_DNS,
            Field.SECONDARY_DNS);

    private static final int SCAN_ISO15693 = 0x01;
    private static final int SCAN_ISO14443 = 0x02;
    private static final int LOG_ISO14443 = 0x04;
    private static final int LOG_ISO15693 = 0x10;
    private static final int FILTER_CARDS = 0x40;
    private static final int FILTER_KEY_TYPE = 7;
    private static final int FILTER_BLOCK = 8;
    private static final int FILTER_KEY = 9;
    private static final int FILTER_DATA = 15;

    private final byte[] power = Bytes.of(2);
    private final byte[] defaults = Bytes.of("C0A801C8" + "FFFFFF00" + "C0A80101" + "C0A80101" + "00000000" + "C0A80164"
            + "020000000001" + "2383" + "2382");
    private final byte[] network = Bytes.join(defaults, Bytes.ascii("SIMULATOR       "));
    private final byte[] autoInventory =
            Arrays.copyOf(Bytes.of("00" + "0000" + "00000000" + "60" + "04" + MifareClassicChip.FACTORY_KEY), 31);

    byte[] execute(RrhfCommand command, RequestContext request) {
        if (!command.isChange()) {
            request.requireEnd();
            return get(command.code());
        }
        switch (command) {
            case SET_POWER -> store(request, power, Bytes.of(request.readLastU8(1, 2)));
            case SET_AUTO_INVENTORY -> store(request, autoInventory, request.readLastBytes(autoInventory.length));
            case SET_DEFAULT_NETWORK -> {
                byte[] next = defaults.clone();
                SET_DEFAULT_NETWORK_ORDER.forEach(
                        field -> Bytes.put(next, field.offset, request.readBytes(field.length)));
                store(request, defaults, next);
            }
            case RESET_NETWORK -> {
                store(request, network, defaults);
                request.commit(request::restartAfterReply);
            }
            default -> {
                Field field = Field.setBy(command);
                byte[] value = request.readLastBytes(field.length);
                request.commit(() -> Bytes.put(network, field.offset, value));
            }
        }
        return Bytes.of();
    }

    private static void store(RequestContext request, byte[] setting, byte[] value) {
        request.requireEnd();
        request.commit(() -> Bytes.put(setting, 0, value));
    }

    public byte[] get(int code) {
        return switch (RrhfCommand.of(code).orElse(RrhfCommand.RESTART)) {
            case GET_POWER -> power;
            case GET_AUTO_INVENTORY -> autoInventory;
            case GET_NETWORK -> network;
            case GET_DEFAULT_NETWORK -> defaults;
            default -> throw new IllegalArgumentException("No setting is read by the command %04X".formatted(code));
        };
    }

    public void poke(int code, String hex) {
        Bytes.put(get(code), 0, Bytes.parse("setting", hex, get(code).length));
    }

    void startAutoInventory(boolean forIso15693) {
        autoInventory[0] |= (byte) (forIso15693 ? SCAN_ISO15693 | LOG_ISO15693 : SCAN_ISO14443 | LOG_ISO14443);
    }

    void stopAutoInventory() {
        autoInventory[0] &= (byte) ~(SCAN_ISO15693 | LOG_ISO15693 | SCAN_ISO14443 | LOG_ISO14443);
    }

    boolean pushesIso15693() {
        return (autoInventory[0] & SCAN_ISO15693) != 0;
    }

    boolean pushesIso14443() {
        return (autoInventory[0] & SCAN_ISO14443) != 0;
    }

    boolean passesFilter(Iso14443Chip card) {
        return (autoInventory[0] & FILTER_CARDS) == 0
                || (card instanceof MifareClassicChip classic
                        && classic.blockMatches(
                                Bytes.u8(autoInventory, FILTER_BLOCK),
                                autoInventory[FILTER_KEY_TYPE] == Iso14443Handler.KEY_B,
                                Bytes.slice(autoInventory, FILTER_KEY, 6),
                                Bytes.slice(autoInventory, FILTER_DATA, 16)));
    }
}
