package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.Iso14443Operations;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.MifareClassicMemory;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.SectorKeyOperations;
import io.github.camelrfid.internal.protocol.rrhf.iso14443.UltralightMemory;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.AddressingMode;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.IcodeOperations;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.IcodePasswordOperations;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Access;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Operations;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.CommandCodeType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lists all operations of the protocol, which together cover the reader's 84 commands, and defines {@code raw}. */
final class RrhfOperations {
    /** A request's length byte counts itself, the two-byte command code and the data. */
    private static final int MAX_DATA_BYTES = 0xFF - 3;

    private static final int FRAME_OVERHEAD_BYTES = 5;
    private static final FieldSpec<Number> CODE =
            FieldSpec.of("code", new CommandCodeType(2), "The command code, such as \"0xF000\".");
    private static final FieldSpec<byte[]> DATA = FieldSpec.of(
                    "data", BytesType.between(0, MAX_DATA_BYTES), "The bytes that follow the command code.")
            .optional();
    /**
     * The commands that change an ISO 14443A card without naming it by its UID. They act on whichever card the reader
     * has selected or finds.
     */
    private static final Set<Integer> CARD_CHANGES =
            Set.of(RrhfCodec.HALT, RrhfCodec.CLASSIC_WRITE, RrhfCodec.ULTRALIGHT_WRITE, RrhfCodec.REGISTER_CARD);

    static final OperationRegistry<RrhfDriver> TABLE = new OperationRegistry<>(all(), unsupported());

    private RrhfOperations() {}

    private static List<Operation<RrhfDriver>> all() {
        List<Operation<RrhfDriver>> all = new ArrayList<>();
        all.add(CommonOperations.inventory(RrhfCodec.FULL_INVENTORY, RrhfCodec.MORE_UIDS, RrhfCodec.CARD_INVENTORY));
        all.add(DeviceOperations.info());
        all.addAll(MemoryOperations.operations());
        all.addAll(IcodePasswordOperations.operations());
        all.add(IcodeOperations.kill());
        all.addAll(Iso15693Operations.operations());
        all.addAll(IcodeOperations.operations());
        all.addAll(SectorKeyOperations.operations());
        all.add(UltralightMemory.writeOneWayPage());
        all.addAll(Iso14443Operations.operations());
        all.addAll(DeviceOperations.operations());
        all.addAll(RrhfConfig.operations());
        all.addAll(InventoryOperations.operations());
        all.addAll(DeviceOperations.restartOperations());
        all.add(raw());
        return all;
    }

    private static Map<String, String> unsupported() {
        String lockHint = "locks on HF tags are permanent and are set with permalock. For protection that can be"
                + " undone, use protectPages on an ICODE tag or setSectorKeys on a Mifare Classic";
        return Map.of(
                "lock", lockHint,
                "unlock", lockHint,
                "writeEpc", "an HF tag has no EPC, and its UID is fixed. Use write",
                "updateFirmware", "the protocol rrhf has no command for it",
                "antennaReport", "the protocol rrhf has no command for it",
                "getGpio", "the protocol rrhf has no inputs, and cannot read its relays");
    }

    private static Operation<RrhfDriver> raw() {
        return new CompositeOperation<RrhfDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any command once, and returns the bytes that follow the status in"
                                + " the reply. A command that changes a card, or changes an ISO 15693 tag"
                                + " without addressing it by UID, needs allowUnaddressed=true.")
                .takes(CODE, DATA)
                .returns("data")
                .example("{'code':'0xF000'}")
                .example("{'code':'0x1001','data':'26'}")
                .preparedBy((arguments, context) -> {
                    Request request = Request.of(arguments.getInt(CODE), DATA.encode(arguments))
                            .changing()
                            .secret();
                    requirePermissions(request, context);
                    return (driver, channel) -> {
                        int maxDataBytes = channel.session().maxFrameBytes() - FRAME_OVERHEAD_BYTES;
                        if (request.data().length > maxDataBytes) {
                            throw new InvalidRequestException("Invalid request for raw: 'data' must be at most "
                                    + maxDataBytes + " bytes on the link of the " + channel.session());
                        }
                        Frame reply = channel.send(request);
                        if (!RrhfErrors.isOk(reply)) {
                            throw RrhfErrors.refused(
                                    channel,
                                    request.toString(),
                                    "this is the reader's only error code, and it can also mean that no tag is present");
                        }
                        return ResultMaps.of("data", Hex.format(reply.data()));
                    };
                });
    }

    /**
     * Checks that the endpoint permits a request of the operation {@code raw}. A request that can return keys needs the
     * option {@code revealSecrets}. A request that changes a tag without naming it needs {@code allowUnaddressed}.
     */
    private static void requirePermissions(Request request, OperationContext context) {
        int code = request.code();
        int firstByte = request.data().length == 0 ? 0 : request.data()[0] & 0xFF;
        // These requests can return Mifare keys. A Mifare Classic stores its keys in sector trailer blocks. The command
        // "read Ultralight" can read those blocks too, because the card receives the same command as for "read Mifare
        // Classic".
        if (code == RrhfCodec.GET_AUTO_INVENTORY
                || ((code == RrhfCodec.CLASSIC_READ || code == RrhfCodec.ULTRALIGHT_READ)
                        && MifareClassicMemory.isTrailer(firstByte))) {
            context.requireRevealSecrets("The " + request);
        }
        if (code >> 12 == 1 && !Iso15693Access.QUERIES.contains(code) && !AddressingMode.isAddressed(firstByte)) {
            context.requireAllowUnaddressed("The " + request + " without the address flag");
        }
        if (CARD_CHANGES.contains(code)) {
            context.requireAllowUnaddressed("The " + request);
        }
    }
}
