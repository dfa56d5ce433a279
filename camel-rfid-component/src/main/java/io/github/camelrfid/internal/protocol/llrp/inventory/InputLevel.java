package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.reader.field.FieldType;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The number of one of the reader's inputs (GPI ports), together with a level: high or low. */
public record InputLevel(int pin, boolean high) {
    private static final Pattern SYNTAX = Pattern.compile("(?i)([1-9]\\d{0,2})(?:\\s*:\\s*(high|low))?");

    static final FieldType<InputLevel> TYPE = new TextOptionType<>(
            "an input's number with an optional level, such as 1, 1:high or 2:low", InputLevel::parse);

    private static Optional<InputLevel> parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        return parts.matches()
                ? Optional.of(new InputLevel(Integer.parseInt(parts.group(1)), !"low".equalsIgnoreCase(parts.group(2))))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return pin + (high ? ":high" : ":low");
    }
}
