package io.github.camelrfid.gs1;

import static io.github.camelrfid.gs1.PartitionTable.ASSET_NUMBER;
import static io.github.camelrfid.gs1.PartitionTable.ASSET_TEXT;
import static io.github.camelrfid.gs1.PartitionTable.ASSET_TYPE;
import static io.github.camelrfid.gs1.PartitionTable.ITEM;
import static io.github.camelrfid.gs1.PartitionTable.PART_NUMBER;
import static io.github.camelrfid.gs1.PartitionTable.PART_TEXT;
import static io.github.camelrfid.gs1.PartitionTable.PLACE;
import static io.github.camelrfid.gs1.PartitionTable.SERIAL;

import io.github.camelrfid.gs1.EpcFieldCodec.CageField;
import io.github.camelrfid.gs1.EpcFieldCodec.IntegerField;
import io.github.camelrfid.gs1.EpcFieldCodec.NumericStringField;
import io.github.camelrfid.gs1.EpcFieldCodec.PaddedDigitsField;
import io.github.camelrfid.gs1.EpcFieldCodec.SevenBitTextField;
import io.github.camelrfid.gs1.PlusSchemeFieldCodecs.DateField;
import io.github.camelrfid.gs1.PlusSchemeFieldCodecs.FixedDigitsField;
import io.github.camelrfid.gs1.PlusSchemeFieldCodecs.TerminatedField;
import io.github.camelrfid.gs1.PlusSchemeFieldCodecs.VariableDigitsField;
import io.github.camelrfid.gs1.PlusSchemeFieldCodecs.VariableTextField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The bit layout of one EPC scheme. An EPC starts with an 8-bit header. In a "+" scheme such as sgtin+, one bit follows
 * that says whether extra data comes after the EPC (the AIDC data toggle). Then come the filter value, the company
 * prefix and reference (if the scheme has a partition table), and the remaining fields.
 *
 * @param key the GS1 key, or null if the scheme does not carry one
 * @param partitions the partition table, or null if the scheme has no separate company prefix
 */
record EpcScheme(
        String name,
        int header,
        int filterBits,
        @Nullable Gs1Key key,
        @Nullable PartitionTable partitions,
        List<EpcFieldCodec> trailingFields) {

    private static final EpcFieldCodec PIECE = new PaddedDigitsField("piece", 7, 2);
    private static final EpcFieldCodec TOTAL = new PaddedDigitsField("total", 7, 2);
    private static final EpcFieldCodec DATE = new DateField("date");

    static final List<EpcScheme> ALL = List.of(
            partitioned("sgtin-96", 0x30, Gs1Key.SGTIN, ITEM, new IntegerField("serial", 38)),
            partitioned("sgtin-198", 0x36, Gs1Key.SGTIN, ITEM, new SevenBitTextField("serial", 20)),
            partitioned("sscc-96", 0x31, Gs1Key.SSCC, SERIAL),
            partitioned("sgln-96", 0x32, Gs1Key.SGLN, PLACE, new IntegerField("extension", 41)),
            partitioned("sgln-195", 0x39, Gs1Key.SGLN, PLACE, new SevenBitTextField("extension", 20)),
            partitioned("grai-96", 0x33, Gs1Key.GRAI, ASSET_TYPE, new IntegerField("serial", 38)),
            partitioned("grai-170", 0x37, Gs1Key.GRAI, ASSET_TYPE, new SevenBitTextField("serial", 16)),
            partitioned("giai-96", 0x34, Gs1Key.GIAI, ASSET_NUMBER),
            partitioned("giai-202", 0x38, Gs1Key.GIAI, ASSET_TEXT),
            partitioned("gsrn-96", 0x2D, Gs1Key.GSRN, SERIAL),
            partitioned("gsrnp-96", 0x2E, Gs1Key.GSRNP, SERIAL),
            partitioned("gdti-96", 0x2C, Gs1Key.GDTI, PLACE, new IntegerField("serial", 41)),
            partitioned("gdti-113", 0x3A, Gs1Key.GDTI, PLACE, new NumericStringField("serial", 58, 17)),
            partitioned("gdti-174", 0x3E, Gs1Key.GDTI, PLACE, new SevenBitTextField("serial", 17)),
            partitioned("sgcn-96", 0x3F, Gs1Key.SGCN, PLACE, new NumericStringField("serial", 41, 12)),
            partitioned("itip-110", 0x40, Gs1Key.ITIP, ITEM, PIECE, TOTAL, new IntegerField("serial", 38)),
            partitioned("itip-212", 0x41, Gs1Key.ITIP, ITEM, PIECE, TOTAL, new SevenBitTextField("serial", 20)),
            partitioned("cpi-96", 0x3C, Gs1Key.CPI, PART_NUMBER, new IntegerField("serial", 31)),
            partitioned("cpi-var", 0x3D, Gs1Key.CPI, PART_TEXT, IntegerField.ofDigits("serial", 40, 12)),
            plain(
                    "gid-96",
                    0x35,
                    0,
                    new IntegerField("manager", 28),
                    new IntegerField("objectClass", 24),
                    new IntegerField("serial", 36)),
            plain("usdod-96", 0x2F, 4, new CageField("cage"), new IntegerField("serial", 36)),
            plus("sgtin+", 0xF7, Gs1Key.SGTIN, new FixedDigitsField("gtin", 14), new VariableTextField("serial", 20)),
            plus(
                    "dsgtin+",
                    0xFB,
                    Gs1Key.SGTIN,
                    DATE,
                    new FixedDigitsField("gtin", 14),
                    new VariableTextField("serial", 20)),
            plus("sscc+", 0xF9, Gs1Key.SSCC, new FixedDigitsField("sscc", 18)),
            plus("sgln+", 0xF2, Gs1Key.SGLN, new FixedDigitsField("gln", 13), new VariableTextField("extension", 20)),
            plus("grai+", 0xF1, Gs1Key.GRAI, new FixedDigitsField("grai", 14), new VariableTextField("serial", 16)),
            plus("giai+", 0xFA, Gs1Key.GIAI, new TerminatedField("giai", FieldAlphabet.TEXT)),
            plus("gsrn+", 0xF4, Gs1Key.GSRN, new FixedDigitsField("gsrn", 18)),
            plus("gsrnp+", 0xF5, Gs1Key.GSRNP, new FixedDigitsField("gsrn", 18)),
            plus("gdti+", 0xF6, Gs1Key.GDTI, new FixedDigitsField("gdti", 13), new VariableTextField("serial", 17)),
            plus("sgcn+", 0xF8, Gs1Key.SGCN, new FixedDigitsField("gcn", 13), new VariableDigitsField("serial", true)),
            plus("itip+", 0xF3, Gs1Key.ITIP, new FixedDigitsField("itip", 18), new VariableTextField("serial", 20)),
            plus(
                    "cpi+",
                    0xF0,
                    Gs1Key.CPI,
                    new TerminatedField("cpid", FieldAlphabet.PART),
                    new VariableDigitsField("serial", false)));

    private static final @Nullable EpcScheme[] BY_HEADER = new EpcScheme[256];

    static {
        ALL.forEach(scheme -> BY_HEADER[scheme.header] = scheme);
    }

    private static EpcScheme partitioned(
            String name, int header, Gs1Key key, PartitionTable partitions, EpcFieldCodec... trailingFields) {
        return new EpcScheme(name, header, 3, key, partitions, List.of(trailingFields));
    }

    private static EpcScheme plain(String name, int header, int filterBits, EpcFieldCodec... fields) {
        return new EpcScheme(name, header, filterBits, null, null, List.of(fields));
    }

    private static EpcScheme plus(String name, int header, Gs1Key key, EpcFieldCodec... fields) {
        return new EpcScheme(name, header, 3, key, null, List.of(fields));
    }

    static @Nullable EpcScheme forHeader(byte header) {
        return BY_HEADER[header & 0xFF];
    }

    static EpcScheme forName(String name) {
        return ALL.stream()
                .filter(scheme -> scheme.name.equalsIgnoreCase(name))
                .findAny()
                .orElseThrow(() -> new InvalidEpcException("the scheme is unknown; the supported schemes are "
                        + ALL.stream().map(EpcScheme::name).collect(Collectors.joining(", "))));
    }

    boolean isPlus() {
        return key != null && partitions == null;
    }

    boolean isDated() {
        return trailingFields.contains(DATE);
    }

    int fieldCount() {
        return trailingFields.size() + (partitions == null ? 0 : 2);
    }

    /**
     * Skips the header and reads the filter value. In a "+" scheme such as sgtin+, the bit after the header is skipped
     * too. That bit only says whether extra data follows the EPC, and such data is not part of the identifier.
     */
    int readFilter(BitReader in) {
        in.read(isPlus() ? 9 : 8);
        return in.readInt(filterBits);
    }

    List<String> readFields(BitReader in) {
        List<String> fields = new ArrayList<>(fieldCount());
        if (partitions != null) {
            partitions.read(in, fields);
        }
        for (EpcFieldCodec field : trailingFields) {
            fields.add(field.read(in));
        }
        return fields;
    }

    /**
     * Splits the dot-separated fields of an EPC URI into {@code count} values. Any further dots belong to the last
     * value.
     */
    List<String> splitUriFields(String text, int count) {
        List<String> values =
                Arrays.stream(text.split("\\.", count)).map(Gs1Syntax::unescape).toList();
        if (values.size() < count) {
            throw new InvalidEpcException(name + " needs " + count + " dot-separated fields, not " + values.size());
        }
        return values;
    }

    byte[] write(String filter, List<String> fields) {
        BitWriter out = new BitWriter();
        out.write(8, header);
        out.write(isPlus() ? 1 : 0, 0);
        new IntegerField("filter", filterBits).write(out, filter);
        if (partitions != null) {
            partitions.write(out, fields.get(0), fields.get(1));
        }
        for (int i = 0; i < trailingFields.size(); i++) {
            trailingFields.get(i).write(out, fields.get(fieldCount() - trailingFields.size() + i));
        }
        return out.toWords();
    }

    @Nullable
    Gs1Identifier toIdentifier(List<String> fields) {
        if (key == null) {
            return null;
        }
        return isPlus()
                ? Gs1Identifier.fromPlusFields(key, fields, isDated())
                : Gs1Identifier.fromPartitionedFields(key, fields);
    }
}
