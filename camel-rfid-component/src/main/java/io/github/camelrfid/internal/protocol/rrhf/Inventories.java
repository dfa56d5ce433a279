package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** The commands that list tags, asked or by themselves. */
final class Inventories {

    private static final int AFI_FOLLOWS = 0x10;
    private static final int ONE_SLOT = 0x20;

    private static final Field<byte[]> AFI = Field.of(
                    "afi", Octets.of(1), "Only labels of this application family answer.")
            .optional();
    private static final Field<Boolean> IN_ONE_SLOT = Field.of(
                    "oneSlot", Flag.PLAIN, "Whether all labels answer at once, which fails where there are several.")
            .orElse(false);

    private Inventories() {}

    static List<Operation<RrhfDriver>> operations() {
        return List.of(
                labels(
                                RrhfWire.FULL_INVENTORY,
                                "inventoryLabels",
                                "Lists all ISO 15693 labels.",
                                values -> values.get(IN_ONE_SLOT))
                        .takes(AFI, IN_ONE_SLOT),
                labels(
                                RrhfWire.SIXTEEN_SLOT_INVENTORY,
                                "inventorySixteenSlots",
                                "Lists the labels that get one of 16 slots to themselves.",
                                values -> false)
                        .takes(AFI)
                        .example("{}")
                        .example("{'afi':'07'}"),
                labels(
                                RrhfWire.ONE_SLOT_INVENTORY,
                                "inventoryOneSlot",
                                "Finds a label that is alone in the field.",
                                values -> true)
                        .takes(AFI),
                new Procedure<RrhfDriver>("inventoryCards", Harm.NONE, "Finds one ISO 14443A card, and selects it.")
                        .sends(RrhfWire.CARD_INVENTORY)
                        .returns("tags")
                        .plans((arguments, terms) -> (driver, channel) -> CommonOperations.listing(
                                new InventoryResult(
                                        driver.card(channel).stream().toList(), true),
                                terms)),
                starting(RrhfWire.AUTO_LABELS, "startLabelAutoInventory", "labels"),
                starting(RrhfWire.AUTO_CARDS, "startCardAutoInventory", "cards"),
                DeviceCommands.row(
                        0xF009,
                        "stopAutoInventory",
                        Harm.CHANGES,
                        "Ends the pushing of labels and cards. The manual prefers autoInventory in setConfig."));
    }

    private static Procedure<RrhfDriver> labels(int code, String name, String description, Predicate<Values> oneSlot) {
        Layout layout = Layout.of(
                Part.derived(values -> new byte[] {
                    (byte) (Label.HIGH_DATA_RATE
                            | Addressing.INVENTORY_FLAG
                            | (values.has(AFI) ? AFI_FOLLOWS : 0)
                            | (oneSlot.test(values) ? ONE_SLOT : 0))
                }),
                AFI);
        return new Procedure<RrhfDriver>(name, Harm.NONE, description)
                .sends(code, RrhfWire.MORE_UIDS)
                .returns("tags", "incomplete")
                .plans((arguments, terms) -> (driver, channel) -> {
                    byte[] data = layout.encode(arguments);
                    int fallback =
                            oneSlot.test(arguments) ? RrhfWire.ONE_SLOT_INVENTORY : RrhfWire.SIXTEEN_SLOT_INVENTORY;
                    Frame first = code == RrhfWire.FULL_INVENTORY
                            ? driver.labelSearch.ask(channel, fallback, data)
                            : channel.send(Request.of(code, data).inventory(Duration.ZERO));
                    return CommonOperations.listing(driver.labels(channel, first), terms);
                });
    }

    /** The reply is a first inventory, so its error means "no tag". */
    private static Operation<RrhfDriver> starting(int code, String name, String tags) {
        return new Procedure<RrhfDriver>(
                        name,
                        Harm.CHANGES,
                        "Has the reader push " + tags + ". The manual prefers autoInventory in setConfig.")
                .sends(code)
                .returns("tags")
                .plans((arguments, terms) -> (driver, channel) -> {
                    Frame reply = channel.send(Request.of(code).changing().withReadsInReply());
                    List<TagRead> reads = driver.readsIn(reply).orElseThrow(() -> channel.malformedReplyFailure(reply));
                    return CommonOperations.listing(new InventoryResult(reads, true), terms);
                });
    }
}
