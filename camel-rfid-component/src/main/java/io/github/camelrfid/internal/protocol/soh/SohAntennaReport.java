package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Group;
import io.github.camelrfid.internal.reader.field.ListOf;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Measures how well each antenna takes the reader's power. The reader gives the VSWR, and the rest follows from it. */
final class SohAntennaReport {
    private static final Amount RATIO = Amount.of(2, 0, 66).step("0.001");
    private static final Field<Number> ANTENNA =
            Field.of("antenna", SohAntennas.NUMBER, "The one to measure; else all that are enabled.");
    private static final Field<Number> VSWR = Field.of("vswr", RATIO, "Voltage standing wave ratio.");
    private static final Field<Number> KHZ = Field.of("frequencyKhz", Amount.of(4, 0, 0xFFFF_FFFFL), "Measured at.");
    private static final Field<List<Values>> FREQUENCIES =
            Field.of("frequencies", ListOf.of(Group.of(KHZ, VSWR), 0, 50), "Each that the reader uses.");
    private static final Command<SohDriver> MEASURE = SohOperations.row(
                    SohWire.REFLECTED_POWER, "to measure an antenna", Harm.NONE, "")
            .takes(ANTENNA)
            .returns(VSWR, FREQUENCIES);

    /** A perfect match has no finite return loss. A VSWR in thousandths resolves no more than this. */
    private static final double MOST_RETURN_LOSS_DB = 66;

    private SohAntennaReport() {}

    static Operation<SohDriver> operation() {
        return new Procedure<SohDriver>(
                        "antennaReport",
                        Harm.NONE,
                        "Gives VSWR, return loss and reflected power for each antenna and frequency, with a verdict.")
                .sends(MEASURE.code())
                .takes(ANTENNA.optional())
                .returns("antennas")
                .example("{}")
                .example("{'antenna':1}")
                .plans((arguments, terms) -> (driver, channel) -> {
                    List<Number> numbers = arguments.find(ANTENNA).map(List::of).orElseGet(() -> enabled(channel));
                    List<Map<String, Object>> reports = new ArrayList<>();
                    for (Number number : numbers) {
                        if (!reports.isEmpty()) {
                            // A reply does not name its antenna, so one that comes twice must not answer the next.
                            channel.probe();
                        }
                        reports.add(report(MEASURE.send(driver, channel, Values.of(ANTENNA, number))));
                    }
                    return Results.of("antennas", reports);
                });
    }

    /** A port that is switched off may have nothing on it, and reflected power can harm the radio. */
    private static List<Number> enabled(CommandChannel channel) {
        return SohAntennas.enabledIn(SohSection.ANTENNAS.read(channel));
    }

    private static Map<String, Object> report(Values measured) {
        Map<String, Object> report = figures(ANTENNA, measured);
        report.put(
                FREQUENCIES.name(),
                measured.get(FREQUENCIES).stream()
                        .map(each -> figures(KHZ, each))
                        .toList());
        return report;
    }

    private static Map<String, Object> figures(Field<Number> subject, Values measured) {
        double vswr = measured.get(VSWR).doubleValue();
        Map<String, Object> figures = Results.of(subject.name(), measured.get(subject), "vswr", measured.get(VSWR));
        if (vswr < 1) {
            figures.put("verdict", "not measured");
            return figures;
        }
        double reflection = (vswr - 1) / (vswr + 1);
        BigDecimal returnLossDb = rounded(Math.min(MOST_RETURN_LOSS_DB, -20 * Math.log10(reflection)));
        BigDecimal reflectedPercent = rounded(100 * reflection * reflection);
        figures.put("returnLossDb", returnLossDb);
        figures.put("reflectedPowerPercent", reflectedPercent);
        figures.put("verdict", verdict(returnLossDb.doubleValue(), reflectedPercent.doubleValue()));
        return figures;
    }

    /**
     * Applies the manual's table to the rounded figures, so that the verdict agrees with what the report shows. The row for
     * "critical" is 25 % reflected power, which is VSWR 3.0 and slightly more than the 6 dB that the table prints.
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
