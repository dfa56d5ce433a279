package io.github.camelrfid.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.iso15693.IcodeFeatures;
import io.github.camelrfid.simulator.internal.llrp.LlrpVariant;
import io.github.camelrfid.simulator.internal.mm.MmFirmware;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFirmware;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** Checks that the simulator's packages form layers, with the public package on top. */
class PackageStructureTest {

    private static final String API = Simulator.class.getPackageName();

    @Test
    void packagesHaveNoCycles() throws URISyntaxException {
        Map<String, Set<String>> remaining = packageDependencies();
        assertThat(remaining.get(API)).contains(API + ".internal");

        // Each pass removes the packages that depend on no remaining package. Only packages in a cycle, and packages
        // that depend on them, remain.
        for (int passes = remaining.size(); passes > 0; passes--) {
            remaining.values().removeIf(used -> Collections.disjoint(used, remaining.keySet()));
        }

        assertThat(remaining.keySet()).isEmpty();
    }

    /**
     * Each public enum is converted to an internal enum by the constant's name. If a constant were missing from the
     * internal enum, the compiler would not notice.
     */
    @Test
    void publicEnumsMatchTheirInternalCounterparts() {
        Map.<Enum<?>[], Enum<?>[]>of(
                        Gen2Tag.Bank.values(),
                        Gen2Chip.Bank.values(),
                        Gen2Tag.Area.values(),
                        Gen2Chip.Area.values(),
                        Gen2Tag.Lock.values(),
                        Gen2Chip.Lock.values(),
                        Iso15693Tag.Password.values(),
                        IcodeFeatures.Password.values(),
                        MmReader.Variant.values(),
                        MmFirmware.Variant.values(),
                        RrhfReader.Variant.values(),
                        RrhfFirmware.Variant.values(),
                        LlrpReader.Variant.values(),
                        LlrpVariant.values())
                .forEach(
                        (api, internal) -> assertThat(Arrays.toString(internal)).isEqualTo(Arrays.toString(api)));
    }

    /** Returns the other packages that each package's compiled classes use. */
    private static Map<String, Set<String>> packageDependencies() throws URISyntaxException {
        Path classes = Path.of(Simulator.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        StringWriter report = new StringWriter();
        PrintWriter out = new PrintWriter(report);
        int status =
                ToolProvider.findFirst("jdeps").orElseThrow().run(out, out, "-verbose:package", classes.toString());
        assertThat(status).as("%s", report).isZero();

        Map<String, Set<String>> dependencies = new HashMap<>();
        Pattern.compile("^ +(\\S+) +-> +(\\S+)", Pattern.MULTILINE)
                .matcher(report.toString())
                .results()
                .forEach(row -> dependencies
                        .computeIfAbsent(row.group(1), name -> new HashSet<>())
                        .add(row.group(2)));
        return dependencies;
    }
}
