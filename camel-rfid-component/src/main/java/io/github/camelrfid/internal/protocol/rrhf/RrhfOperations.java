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

/** The table of the reader's operations, over its 84 commands. */
final class RrhfOperations {
    /** The length byte counts itself, the code and the data. */
    private static final int MAX_DATA_BYTES = 0xFF - 3;

    private static final int BYTES_AROUND_DATA = 5;
    private static final FieldSpec<Number> CODE =
            FieldSpec.of("code", new CommandCodeType(2), "The command, such as \"0xF000\".");
    private static final FieldSpec<byte[]> DATA = FieldSpec.of(
                    "data", BytesType.between(0, MAX_DATA_BYTES), "What follows the command.")
            .optional();
    /** They change whichever card is selected, or is found. */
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
        String noLock = "an HF tag's locks are for good, which is permalock. Passwords guard an ICODE label with"
                + " protectPages, and keys a Mifare Classic with setSectorKeys";
        return Map.of(
                "lock", noLock,
                "unlock", noLock,
                "writeEpc", "an HF tag has no EPC, and its UID is fixed. Use write",
                "updateFirmware", "the protocol rrhf has no command for it",
                "antennaReport", "the protocol rrhf has no command for it",
                "getGpio", "the protocol rrhf has no inputs, and cannot read its relays");
    }

    private static Operation<RrhfDriver> raw() {
        return new CompositeOperation<RrhfDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any command once, and gives what follows the reply's status. A change to a card, or to a label without its UID, needs allowUnaddressed.")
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
                        int room = channel.session().maxFrameBytes() - BYTES_AROUND_DATA;
                        if (request.data().length > room) {
                            throw new InvalidRequestException("Invalid request for raw: 'data' must be at most " + room
                                    + " bytes on the link of the " + channel.session());
                        }
                        Frame reply = channel.send(request);
                        if (!RrhfErrors.isOk(reply)) {
                            throw RrhfErrors.refused(
                                    channel, request.toString(), "the reader's only error, which also means no tag");
                        }
                        return ResultMaps.of("data", Hex.format(reply.data()));
                    };
                });
    }

    /** A message must not get by raw what the URI does not allow it. */
    private static void requirePermissions(Request request, OperationContext context) {
        int code = request.code();
        int first = request.data().length == 0 ? 0 : request.data()[0] & 0xFF;
        // Both kinds of card are read by one command on the air, so either code may give a trailer.
        if (code == RrhfCodec.GET_AUTO_INVENTORY
                || ((code == RrhfCodec.CLASSIC_READ || code == RrhfCodec.ULTRALIGHT_READ)
                        && MifareClassicMemory.isTrailer(first))) {
            context.requireRevealSecrets("The " + request);
        }
        if (code >> 12 == 1 && !Iso15693Access.QUERIES.contains(code) && !AddressingMode.isAddressed(first)) {
            context.requireAllowUnaddressed("The " + request + " without the address flag");
        }
        if (CARD_CHANGES.contains(code)) {
            context.requireAllowUnaddressed("The " + request);
        }
    }
}
