package io.github.camelrfid.gateway.site;

import java.util.List;
import java.util.Map;

/** A value of the site file's YAML or JSON document, with the line on which it begins. */
sealed interface SiteNode {

    int line();

    /** A string, number or boolean, exactly as written, so that a password such as 00001234 keeps its zeros. */
    record Scalar(String text, int line) implements SiteNode {}

    /** A null, or a key without a value. */
    record Empty(int line) implements SiteNode {}

    /** A list. */
    record Sequence(List<SiteNode> items, int line) implements SiteNode {}

    /** A map in the order of the file. */
    record Mapping(Map<String, Setting> settings, int line) implements SiteNode {}

    /**
     * A key with its value.
     *
     * @param line the line of the key
     */
    record Setting(String key, SiteNode value, int line) {}
}
