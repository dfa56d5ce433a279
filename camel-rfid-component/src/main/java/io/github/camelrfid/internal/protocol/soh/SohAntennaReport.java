package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.JsonObjectFieldType;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Implements the antennaReport operation. The reader measures the voltage standing wave ratio (VSWR) of an antenna, and
 * return loss and reflected power are computed from it.
 */
final class SohAntennaReport {
    private static final NumberType RATIO = NumberType.of(2, 0, 66).step("0.001");
    private static final FieldSpec<Number> ANTENNA = FieldSpec.of(
            "antenna",
            SohAntennaSettings.NUMBER,
            "The antenna to measure. By default, all enabled antennas are measured.");
    private static final FieldSpec<Number> VSWR = FieldSpec.of("vswr", RATIO, "Voltage standing wave ratio.");
    private static final FieldSpec<Number> KHZ =
            FieldSpec.of("frequencyKhz", NumberType.of(4, 0, 0xFFFF_FFFFL), "The frequency of the measurement.");
    private static final FieldSpec<List<FieldValues>> FREQUENCIES = FieldSpec.of(
            "frequencies",
            ListType.of(JsonObjectFieldType.of(KHZ, VSWR), 0, 50),
            "One measurement for each frequency in use.");
    private static final SingleCommandOperation<SohDriver> MEASURE = SohOperations.command(
                    SohCodec.REFLECTED_POWER, "to measure an antenna", Harm.NONE, "")
            .takes(ANTENNA)
            .returns(VSWR, FREQUENCIES);

    /**
     * The highest return loss that is reported. A perfect antenna (VSWR 1) would have an infinite return loss. The
     * reader reports the VSWR in steps of 0.001, and a VSWR of 1.001 equals about 66 dB.
     */
    private static final double MAX_RETURN_LOSS_DB = 66;

    private SohAntennaReport() {}

    static Operation<SohDriver> operation() {
        return new CompositeOperation<SohDriver>(
                        "antennaReport",
                        Harm.NONE,
                        "Measures the voltage standing wave ratio (VSWR), return loss and reflected power of"
                                + " each antenna at each frequency, and rates the result.")
                .sends(MEASURE.code())
                .takes(ANTENNA.optional())
                .returns("antennas")
                .example("{}")
                .example("{'antenna':1}")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    List<Number> numbers =
                            arguments.find(ANTENNA).map(List::of).orElseGet(() -> enabledAntennas(channel));
                    List<Map<String, Object>> reports = new ArrayList<>();
                    for (Number number : numbers) {
                        if (!reports.isEmpty()) {
                            // A reply does not say which antenna was measured, so a duplicate of the previous reply
                            // could be mistaken for the next antenna's result. So send a probe (a read-only request
                            // with another command code) in between; any duplicate arrives before the probe's reply and
                            // is discarded.
                            channel.probe();
                        }
                        reports.add(report(MEASURE.send(driver, channel, FieldValues.of(ANTENNA, number))));
                    }
                    return ResultMaps.of("antennas", reports);
                });
    }

    /**
     * Only enabled ports are measured by default. A disabled port may have no antenna, and reflected power can damage
     * the radio.
     */
    private static List<Number> enabledAntennas(CommandChannel channel) {
        return SohAntennaSettings.enabledIn(SohConfigSection.ANTENNAS.read(channel));
    }

    private static Map<String, Object> report(FieldValues measured) {
        Map<String, Object> report = describe(ANTENNA, measured);
        report.put(
                FREQUENCIES.name(),
                measured.get(FREQUENCIES).stream()
                        .map(each -> describe(KHZ, each))
                        .toList());
        return report;
    }

    private static Map<String, Object> describe(FieldSpec<Number> subject, FieldValues measured) {
        double vswr = measured.get(VSWR).doubleValue();
        Map<String, Object> result = ResultMaps.of(subject.name(), measured.get(subject), "vswr", measured.get(VSWR));
        if (vswr < 1) {
            result.put("verdict", "not measured");
            return result;
        }
        double reflection = (vswr - 1) / (vswr + 1);
        BigDecimal returnLossDb = rounded(Math.min(MAX_RETURN_LOSS_DB, -20 * Math.log10(reflection)));
        BigDecimal reflectedPercent = rounded(100 * reflection * reflection);
        result.put("returnLossDb", returnLossDb);
        result.put("reflectedPowerPercent", reflectedPercent);
        result.put("verdict", verdict(returnLossDb.doubleValue(), reflectedPercent.doubleValue()));
        return result;
    }

    /**
     * Rates an antenna with the limits in the vendor's manual. The arguments are the rounded values that the report
     * shows, so that the rating never contradicts those values. The limit for "critical" is 25 % reflected power, which
     * equals VSWR 3.0 and a return loss of 6.02 dB. The manual rounds that limit to 6 dB.
     */
    private static String verdict(double returnLossDb, double reflectedPercent) {
        if (returnLossDb >= 20) {
            return "good";
        } else if (returnLossDb >= 10) {
            return "acceptable";
        }
        return reflectedPercent < 25 ? "poor" : returnLossDb >= 3 ? "critical" : "disconnected?";
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).setScale(2, RoundingMode.HALF_UP);
    }
}
