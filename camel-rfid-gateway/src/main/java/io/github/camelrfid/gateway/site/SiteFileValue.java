package io.github.camelrfid.gateway.site;

import java.util.List;
import java.util.Map;

/** A value of the site file's YAML or JSON document, with the line on which it begins. */
sealed interface SiteFileValue {

    int line();

    /** A string, number or boolean, exactly as written, so that a password such as 00001234 keeps its zeros. */
    record Scalar(String text, int line) implements SiteFileValue {}

    /** A null, or a key without a value. */
    record Empty(int line) implements SiteFileValue {}

    /** A list. */
    record Sequence(List<SiteFileValue> items, int line) implements SiteFileValue {}

    /** A map in the order of the file. */
    record Mapping(Map<String, Setting> settings, int line) implements SiteFileValue {}

    /**
     * A key with its value.
     *
     * @param line the line of the key
     */
    record Setting(String key, SiteFileValue value, int line) {}
}
