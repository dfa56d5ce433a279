package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.TagFields.CARD_ID;

import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The commands of ISO 14443A that find, select and halt a card. */
final class CardCommands {

    private static final String CARD = "{'tagId':'E3580128'}";

    static final Field<Integer> LEVEL = Field.of(
                    "level", Choice.of(1, 0x93).or(2, 0x95).or(3, 0x97), "The cascade level.")
            .orElse(1);
    static final Field<byte[]> UID_PART =
            Field.of("uidPart", Octets.of(4), "The UID's bytes at that level. They begin with 88 where it goes on.");

    private static final Field<byte[]> ATQA = Field.of("atqa", Octets.of(2), "As the reader gives it.");
    private static final Field<byte[]> SAK = Field.of("sak", Octets.of(1), "The card's acknowledgement.");
    private static final List<Integer> UID_BYTES_BY_CODE = List.of(4, 7, 10);

    static final Command<RrhfDriver> REQUEST =
            calling(0x2001, 0x26, "requestCards", "Calls the cards that are not halted.");
    static final Command<RrhfDriver> WAKE_UP = calling(0x2002, 0x52, "wakeCards", "Calls all cards, the halted too.");
    static final Command<RrhfDriver> ANTICOLLISION = step(
                    0x2006, "getUidPart", "After wakeCards or requestCards, gives a card's UID at one cascade level.")
            .takes(LEVEL)
            .returns(UID_PART)
            .example("{'level':1}");
    static final Command<RrhfDriver> SELECT_LEVEL = step(
                    0x2004, "selectUidPart", "After getUidPart, selects the card with that part of a UID.")
            .takes(LEVEL, UID_PART)
            .returns(SAK)
            .then(
                    (driver, channel, values, result) ->
                            result.putAll(describe(new Card.Sak(values.get(SAK)[0] & 0xFF))),
                    "uidComplete",
                    "kind")
            .example("{'level':1,'uidPart':'E3580128'}");

    private CardCommands() {}

    static List<Operation<RrhfDriver>> operations() {
        List<Operation<RrhfDriver>> all = new ArrayList<>(OnTag.each(
                Card::find,
                List.of(
                        new Procedure<Card>(
                                        "getCardInfo",
                                        Harm.NONE,
                                        "Tells the kind of a card. NTAG counts as ultralight.")
                                .sends(
                                        RrhfWire.SELECT_BY_UID,
                                        REQUEST.code(),
                                        WAKE_UP.code(),
                                        ANTICOLLISION.code(),
                                        SELECT_LEVEL.code())
                                .takes(CARD_ID)
                                .returns("sak", "uidComplete", "kind")
                                .example(CARD)
                                .does((card, channel) -> card.identify()
                                        .map(CardCommands::describe)
                                        .orElseGet(() -> Results.of(
                                                "kind",
                                                CardKinds.test(card, channel, Values.NONE, 0)
                                                        .toString()))),
                        new Procedure<Card>(
                                        "selectCard", Harm.NONE, "Selects a card. Other operations do that themselves.")
                                .sends(RrhfWire.SELECT_BY_UID)
                                .takes(CARD_ID)
                                .example(CARD)
                                .does((card, channel) -> Map.of()),
                        Card.row(
                                        RrhfWire.HALT,
                                        "haltCard",
                                        Harm.CHANGES,
                                        "Keeps a card out of inventories until wakeCards, or until it leaves the field.",
                                        "the card did not halt")
                                .example(CARD))));
        all.addAll(List.of(
                REQUEST,
                WAKE_UP,
                ANTICOLLISION,
                SELECT_LEVEL,
                step(0x2F03, "selectAnyCard", "Selects whichever card is there.")));
        return all;
    }

    private static Command<RrhfDriver> calling(int code, int shortFrame, String name, String description) {
        return step(code, name, description)
                .takes(Part.fixed(shortFrame))
                .returns(ATQA)
                .then(
                        (driver, channel, values, result) -> {
                            // That the low byte comes first, as on the air, is inferred.
                            int size = (values.get(ATQA)[0] & 0xFF) >> 6;
                            if (size < UID_BYTES_BY_CODE.size()) {
                                result.put("uidBytes", UID_BYTES_BY_CODE.get(size));
                            }
                        },
                        "uidBytes");
    }

    private static Command<RrhfDriver> step(int code, String name, String description) {
        return new Command<>(CardCommands::carry, code, name, Harm.NONE, description);
    }

    /** An error reply to 2002 was seen never to end, so silence from a living reader means "no card" too. */
    private static Frame carry(
            RrhfDriver driver, CommandChannel channel, Request request, String name, Values arguments) {
        return channel.trySend(request)
                .filter(RrhfErrors::isOk)
                .orElseThrow(
                        () -> new TagNotFoundException("No card answered " + name + " at the " + channel.session()));
    }

    private static Map<String, Object> describe(Card.Sak sak) {
        Map<String, Object> result = Results.of("sak", Hex.ofByte(sak.bits()), "uidComplete", !sak.uidGoesOn());
        if (!sak.uidGoesOn()) {
            result.put("kind", sak.kind().toString());
        }
        return result;
    }
}
