package io.github.camelrfid.internal.format;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of GS1's Core Business Vocabulary 2.0 for one field of an EPCIS event. */
final class CbvTerms {
    private static final Pattern GS1_FORMS =
            Pattern.compile("urn:epcglobal:cbv.*|https?://(ns|ref)\\.gs1\\.org/cbv/.*");
    private static final Pattern TYPED = Pattern.compile("\\s*(read|round|arrived|moved|departed):(.*)");

    static final CbvTerms BIZ_STEP = new CbvTerms("bizStep", "bizstep", """
            accepting arriving assembling collecting commissioning consigning creating_class_instance cycle_counting
            decommissioning departing destroying disassembling dispensing encoding entering_exiting holding inspecting
            installing killing loading other packing picking receiving removing repackaging repairing replacing
            reserving retail_selling sampling sensor_reporting shipping staging_outbound stock_taking stocking storing
            transporting unloading unpacking void_shipping""");

    static final CbvTerms DISPOSITION = new CbvTerms("disposition", "disp", """
            active available completeness_inferred completeness_verified conformant container_closed container_open
            damaged destroyed dispensed disposed encoded expired in_progress in_transit inactive mismatch_class
            mismatch_instance mismatch_quantity needs_replacement no_pedigree_match non_conformant non_sellable_other
            partially_dispensed recalled reserved retail_sold returned sellable_accessible sellable_not_accessible
            stolen unavailable unknown""");

    private final String field;
    private final Pattern longForm;
    private final List<String> terms;

    private CbvTerms(String field, String prefix, String words) {
        this.field = field;
        this.longForm = Pattern.compile(
                "(?i)^(urn:epcglobal:cbv:" + prefix + ":|https?://(ns|ref)\\.gs1\\.org/cbv/" + prefix + "-)");
        this.terms = List.of(words.split("\\s+"));
    }

    /** Takes one value for all events, or one for each type: {@code arrived:receiving,departed:shipping}. */
    Map<EventType, String> parseByEventType(String text) {
        Map<EventType, String> values = new EnumMap<>(EventType.class);
        if (!TYPED.matcher(text).matches()) {
            String value = normalize(text);
            EnumSet.allOf(EventType.class).forEach(type -> values.put(type, value));
            return values;
        }
        for (String entry : text.split(",", -1)) {
            Matcher typed = TYPED.matcher(entry);
            if (!typed.matches()) {
                throw invalidEventType(entry);
            }
            if (values.put(
                            NameSuggestions.parseEnum("type", typed.group(1), EventType.class),
                            normalize(typed.group(2)))
                    != null) {
                throw new IllegalArgumentException(field + " names " + typed.group(1) + " twice");
            }
        }
        return values;
    }

    /** EPCIS 2.0 wants GS1's own words bare, and anyone else's as a URI. */
    private String normalize(String text) {
        String word = longForm.matcher(text.strip()).replaceFirst("");
        if (terms.contains(word.toLowerCase(Locale.ROOT))) {
            return word.toLowerCase(Locale.ROOT);
        }
        if (!word.contains(":") || GS1_FORMS.matcher(word).matches()) {
            throw new IllegalArgumentException(NameSuggestions.unknownNameMessage(field, word, terms)
                    + " Give a word of GS1's Core Business Vocabulary, or a URI of your own.");
        }
        // "arived:receiving" is a URI too, but nobody means it as one.
        if (terms.contains(word.split("[:,]", 3)[1])) {
            throw invalidEventType(word);
        }
        return EventUris.requireAbsolute(field, word);
    }

    private IllegalArgumentException invalidEventType(String entry) {
        return new IllegalArgumentException(
                "Each entry of " + field + " must begin with read:, round:, arrived:, moved: or departed:, but one is "
                        + TextUtils.quoted(entry));
    }
}
