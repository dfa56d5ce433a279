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

/**
 * The terms that GS1's Core Business Vocabulary (CBV) 2.0 defines for one field of an EPCIS event.
 *
 * @param field the name of the EPCIS field that takes these terms
 * @param longForm matches the URN or URL prefix that may precede a term
 */
record EpcisVocabulary(String field, Pattern longForm, List<String> terms) {
    private static final Pattern GS1_FORMS =
            Pattern.compile("urn:epcglobal:cbv.*|https?://(ns|ref)\\.gs1\\.org/cbv/.*");
    private static final Pattern EVENT_TYPE_ENTRY =
            Pattern.compile("\\s*(read|round|arrived|moved|departed|passed):(.*)");

    static final EpcisVocabulary BIZ_STEP = of("bizStep", "bizstep", """
            accepting arriving assembling collecting commissioning consigning creating_class_instance cycle_counting
            decommissioning departing destroying disassembling dispensing encoding entering_exiting holding inspecting
            installing killing loading other packing picking receiving removing repackaging repairing replacing
            reserving retail_selling sampling sensor_reporting shipping staging_outbound stock_taking stocking storing
            transporting unloading unpacking void_shipping""");

    static final EpcisVocabulary DISPOSITION = of("disposition", "disp", """
            active available completeness_inferred completeness_verified conformant container_closed container_open
            damaged destroyed dispensed disposed encoded expired in_progress in_transit inactive mismatch_class
            mismatch_instance mismatch_quantity needs_replacement no_pedigree_match non_conformant non_sellable_other
            partially_dispensed recalled reserved retail_sold returned sellable_accessible sellable_not_accessible
            stolen unavailable unknown""");

    private static EpcisVocabulary of(String field, String prefix, String terms) {
        Pattern longForm = Pattern.compile(
                "(?i)^(urn:epcglobal:cbv:" + prefix + ":|https?://(ns|ref)\\.gs1\\.org/cbv/" + prefix + "-)");
        return new EpcisVocabulary(field, longForm, List.of(terms.split("\\s+")));
    }

    /**
     * Parses an option's value: either one term for all events, or one term for each event type, as in
     * {@code arrived:receiving,departed:shipping}.
     */
    Map<EventType, String> parseByEventType(String text) {
        Map<EventType, String> values = new EnumMap<>(EventType.class);
        if (!EVENT_TYPE_ENTRY.matcher(text).matches()) {
            String value = normalize(text);
            EnumSet.allOf(EventType.class).forEach(type -> values.put(type, value));
            return values;
        }
        for (String entry : text.split(",", -1)) {
            Matcher matcher = EVENT_TYPE_ENTRY.matcher(entry);
            if (!matcher.matches()) {
                throw invalidEventType(entry);
            }
            if (values.put(
                            NameSuggestions.parseEnum("type", matcher.group(1), EventType.class),
                            normalize(matcher.group(2)))
                    != null) {
                throw new IllegalArgumentException(field + " names " + matcher.group(1) + " twice");
            }
        }
        return values;
    }

    /**
     * Returns the value in the form that EPCIS 2.0 requires: a CBV term without its URI prefix, or else a custom URI.
     */
    private String normalize(String text) {
        String term = longForm.matcher(text.strip()).replaceFirst("");
        if (terms.contains(term.toLowerCase(Locale.ROOT))) {
            return term.toLowerCase(Locale.ROOT);
        }
        if (!term.contains(":") || GS1_FORMS.matcher(term).matches()) {
            throw new IllegalArgumentException(NameSuggestions.unknownNameMessage(field, term, terms)
                    + " Use a term of GS1's Core Business Vocabulary, or a URI of your own.");
        }
        // A misspelled event type makes "arived:receiving" look like a custom URI with the scheme "arived". Reject such
        // a value if a CBV term follows the colon.
        if (terms.contains(term.split("[:,]", 3)[1])) {
            throw invalidEventType(term);
        }
        return EpcisAndCloudEventUris.requireAbsolute(field, term);
    }

    private IllegalArgumentException invalidEventType(String entry) {
        return new IllegalArgumentException("Each entry of " + field
                + " must begin with read:, round:, arrived:, moved:, departed: or passed:, but found "
                + TextUtils.quoted(entry));
    }
}
