package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.CommandCode;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Octets;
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
    private static final Field<Number> CODE = Field.of("code", new CommandCode(2), "The command, such as \"0xF000\".");
    private static final Field<byte[]> DATA = Field.of(
                    "data", Octets.between(0, MAX_DATA_BYTES), "What follows the command.")
            .optional();
    /** They change whichever card is selected, or is found. */
    private static final Set<Integer> CARD_CHANGES =
            Set.of(RrhfWire.HALT, RrhfWire.CLASSIC_WRITE, RrhfWire.ULTRALIGHT_WRITE, RrhfWire.REGISTER_CARD);

    static final Operations<RrhfDriver> TABLE = new Operations<>(all(), lacked());

    private RrhfOperations() {}

    private static List<Operation<RrhfDriver>> all() {
        List<Operation<RrhfDriver>> all = new ArrayList<>();
        all.add(CommonOperations.inventory(RrhfWire.FULL_INVENTORY, RrhfWire.MORE_UIDS, RrhfWire.CARD_INVENTORY));
        all.add(DeviceCommands.info());
        all.addAll(MemoryOperations.operations());
        all.addAll(PasswordOperations.operations());
        all.add(IcodeCommands.kill());
        all.addAll(LabelCommands.operations());
        all.addAll(IcodeCommands.operations());
        all.addAll(SectorOperations.operations());
        all.add(UltralightMemory.writeOneWayPage());
        all.addAll(CardCommands.operations());
        all.addAll(DeviceCommands.operations());
        all.addAll(RrhfConfig.operations());
        all.addAll(Inventories.operations());
        all.addAll(DeviceCommands.restarts());
        all.add(raw());
        return all;
    }

    private static Map<String, String> lacked() {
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
        return new Procedure<RrhfDriver>(
                        "raw",
                        Harm.IRREVERSIBLE,
                        "Sends any command once, and gives what follows the reply's status. A change to a card, or to a label without its UID, needs allowUnaddressed.")
                .takes(CODE, DATA)
                .returns("data")
                .example("{'code':'0xF000'}")
                .example("{'code':'0x1001','data':'26'}")
                .plans((arguments, terms) -> {
                    Request request = Request.of(arguments.number(CODE), DATA.encode(arguments))
                            .changing()
                            .secret();
                    requirePermissions(request, terms);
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
                        return Results.of("data", Hex.format(reply.data()));
                    };
                });
    }

    /** A message must not get by raw what the URI does not allow it. */
    private static void requirePermissions(Request request, Terms terms) {
        int code = request.code();
        int first = request.data().length == 0 ? 0 : request.data()[0] & 0xFF;
        // Both kinds of card are read by one command on the air, so either code may give a trailer.
        if (code == RrhfWire.GET_AUTO_INVENTORY
                || ((code == RrhfWire.CLASSIC_READ || code == RrhfWire.ULTRALIGHT_READ)
                        && ClassicMemory.isTrailer(first))) {
            terms.requireRevealSecrets("The " + request);
        }
        if (code >> 12 == 1 && !Label.QUERIES.contains(code) && !Addressing.namesOneLabel(first)) {
            terms.requireAllowUnaddressed("The " + request + " without the address flag");
        }
        if (CARD_CHANGES.contains(code)) {
            terms.requireAllowUnaddressed("The " + request);
        }
    }
}
