package io.github.camelrfid.gs1;

import static io.github.camelrfid.gs1.PartitionTable.ASSET_NUMBER;
import static io.github.camelrfid.gs1.PartitionTable.ASSET_TEXT;
import static io.github.camelrfid.gs1.PartitionTable.ASSET_TYPE;
import static io.github.camelrfid.gs1.PartitionTable.ITEM;
import static io.github.camelrfid.gs1.PartitionTable.PART_NUMBER;
import static io.github.camelrfid.gs1.PartitionTable.PART_TEXT;
import static io.github.camelrfid.gs1.PartitionTable.PLACE;
import static io.github.camelrfid.gs1.PartitionTable.SERIAL;

import io.github.camelrfid.gs1.Field.Cage;
import io.github.camelrfid.gs1.Field.DigitString;
import io.github.camelrfid.gs1.Field.Padded;
import io.github.camelrfid.gs1.Field.Text;
import io.github.camelrfid.gs1.Field.Whole;
import io.github.camelrfid.gs1.PlusFields.Counted;
import io.github.camelrfid.gs1.PlusFields.Nibbles;
import io.github.camelrfid.gs1.PlusFields.Terminated;
import io.github.camelrfid.gs1.PlusFields.TypedDate;
import io.github.camelrfid.gs1.PlusFields.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One bit layout: header (8 bits), a "+" scheme's AIDC toggle (1), filter, the partitioned pair, then the tail.
 *
 * @param key null where the scheme is no GS1 key
 * @param partitions null where no company prefix is set apart
 */
record Scheme(
        String name,
        int header,
        int filterBits,
        @Nullable Key key,
        @Nullable PartitionTable partitions,
        List<Field> tail) {

    private static final Field PIECE = new Padded("piece", 7, 2);
    private static final Field TOTAL = new Padded("total", 7, 2);
    private static final Field DATE = new TypedDate("date");

    static final List<Scheme> ALL = List.of(
            partitioned("sgtin-96", 0x30, Key.SGTIN, ITEM, new Whole("serial", 38)),
            partitioned("sgtin-198", 0x36, Key.SGTIN, ITEM, new Text("serial", 20)),
            partitioned("sscc-96", 0x31, Key.SSCC, SERIAL),
            partitioned("sgln-96", 0x32, Key.SGLN, PLACE, new Whole("extension", 41)),
            partitioned("sgln-195", 0x39, Key.SGLN, PLACE, new Text("extension", 20)),
            partitioned("grai-96", 0x33, Key.GRAI, ASSET_TYPE, new Whole("serial", 38)),
            partitioned("grai-170", 0x37, Key.GRAI, ASSET_TYPE, new Text("serial", 16)),
            partitioned("giai-96", 0x34, Key.GIAI, ASSET_NUMBER),
            partitioned("giai-202", 0x38, Key.GIAI, ASSET_TEXT),
            partitioned("gsrn-96", 0x2D, Key.GSRN, SERIAL),
            partitioned("gsrnp-96", 0x2E, Key.GSRNP, SERIAL),
            partitioned("gdti-96", 0x2C, Key.GDTI, PLACE, new Whole("serial", 41)),
            partitioned("gdti-113", 0x3A, Key.GDTI, PLACE, new DigitString("serial", 58, 17)),
            partitioned("gdti-174", 0x3E, Key.GDTI, PLACE, new Text("serial", 17)),
            partitioned("sgcn-96", 0x3F, Key.SGCN, PLACE, new DigitString("serial", 41, 12)),
            partitioned("itip-110", 0x40, Key.ITIP, ITEM, PIECE, TOTAL, new Whole("serial", 38)),
            partitioned("itip-212", 0x41, Key.ITIP, ITEM, PIECE, TOTAL, new Text("serial", 20)),
            partitioned("cpi-96", 0x3C, Key.CPI, PART_NUMBER, new Whole("serial", 31)),
            partitioned("cpi-var", 0x3D, Key.CPI, PART_TEXT, Whole.ofDigits("serial", 40, 12)),
            plain("gid-96", 0x35, 0, new Whole("manager", 28), new Whole("objectClass", 24), new Whole("serial", 36)),
            plain("usdod-96", 0x2F, 4, new Cage("cage"), new Whole("serial", 36)),
            plus("sgtin+", 0xF7, Key.SGTIN, new Nibbles("gtin", 14), new Variable("serial", 20)),
            plus("dsgtin+", 0xFB, Key.SGTIN, DATE, new Nibbles("gtin", 14), new Variable("serial", 20)),
            plus("sscc+", 0xF9, Key.SSCC, new Nibbles("sscc", 18)),
            plus("sgln+", 0xF2, Key.SGLN, new Nibbles("gln", 13), new Variable("extension", 20)),
            plus("grai+", 0xF1, Key.GRAI, new Nibbles("grai", 14), new Variable("serial", 16)),
            plus("giai+", 0xFA, Key.GIAI, new Terminated("giai", Alphabet.TEXT)),
            plus("gsrn+", 0xF4, Key.GSRN, new Nibbles("gsrn", 18)),
            plus("gsrnp+", 0xF5, Key.GSRNP, new Nibbles("gsrn", 18)),
            plus("gdti+", 0xF6, Key.GDTI, new Nibbles("gdti", 13), new Variable("serial", 17)),
            plus("sgcn+", 0xF8, Key.SGCN, new Nibbles("gcn", 13), new Counted("serial", true)),
            plus("itip+", 0xF3, Key.ITIP, new Nibbles("itip", 18), new Variable("serial", 20)),
            plus("cpi+", 0xF0, Key.CPI, new Terminated("cpid", Alphabet.PART), new Counted("serial", false)));

    private static final @Nullable Scheme[] BY_HEADER = new Scheme[256];

    static {
        ALL.forEach(scheme -> BY_HEADER[scheme.header] = scheme);
    }

    private static Scheme partitioned(String name, int header, Key key, PartitionTable partitions, Field... tail) {
        return new Scheme(name, header, 3, key, partitions, List.of(tail));
    }

    private static Scheme plain(String name, int header, int filterBits, Field... fields) {
        return new Scheme(name, header, filterBits, null, null, List.of(fields));
    }

    private static Scheme plus(String name, int header, Key key, Field... fields) {
        return new Scheme(name, header, 3, key, null, List.of(fields));
    }

    static @Nullable Scheme withHeader(byte header) {
        return BY_HEADER[header & 0xFF];
    }

    static Scheme named(String name) {
        return ALL.stream()
                .filter(scheme -> scheme.name.equalsIgnoreCase(name))
                .findAny()
                .orElseThrow(() -> new InvalidEpc("the scheme is unknown; these are known: "
                        + ALL.stream().map(Scheme::name).collect(Collectors.joining(", "))));
    }

    boolean isPlus() {
        return key != null && partitions == null;
    }

    boolean isDated() {
        return tail.contains(DATE);
    }

    int fieldCount() {
        return tail.size() + (partitions == null ? 0 : 2);
    }

    /** Passes over the header and the toggle: data that follows a "+" EPC is not part of its identity. */
    int readFilter(BitReader in) {
        in.read(isPlus() ? 9 : 8);
        return in.readInt(filterBits);
    }

    List<String> readFields(BitReader in) {
        List<String> fields = new ArrayList<>(fieldCount());
        if (partitions != null) {
            partitions.read(in, fields);
        }
        for (Field field : tail) {
            fields.add(field.read(in));
        }
        return fields;
    }

    byte[] write(String filter, List<String> fields) {
        BitWriter out = new BitWriter();
        out.write(8, header);
        out.write(isPlus() ? 1 : 0, 0);
        new Whole("filter", filterBits).write(out, filter);
        if (partitions != null) {
            partitions.write(out, fields.get(0), fields.get(1));
        }
        for (int i = 0; i < tail.size(); i++) {
            tail.get(i).write(out, fields.get(fieldCount() - tail.size() + i));
        }
        return out.toWords();
    }

    @Nullable
    Identity identity(List<String> fields) {
        if (key == null) {
            return null;
        }
        return isPlus() ? Identity.ofPlus(key, fields, isDated()) : Identity.ofPartitioned(key, fields);
    }
}
